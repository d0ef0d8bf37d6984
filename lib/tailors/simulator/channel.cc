#include "tailors/simulator/channel.h"

namespace tailors::internal {

absl::Status Channel::Begin(std::span<const Element> tile) {
  tile_ = tile;
  window_ = 0;
  return spec_.idiom == Idiom::kTailor ? tailor_.BeginTile(tile.size()) : absl::OkStatus();
}

absl::Status Channel::End() {
  return spec_.idiom == Idiom::kTailor ? tailor_.Shrink(tile_.size())
                                       : buffet_.Shrink(buffet_.occupancy());
}

absl::Status Channel::Scan(Count first, Count last, std::vector<Element>& out) {
  out.clear();
  for (Count index = first; index < last; ++index) {
    TAILORS_ASSIGN_OR_RETURN(out.emplace_back(),
                             spec_.idiom == Idiom::kTailor ? ReadTailor(index) : ReadBuffet(index));
  }
  return absl::OkStatus();
}

// A buffet is a window that only slides forward: to go back, it drops everything.
absl::StatusOr<Element> Channel::ReadBuffet(Count index) {
  if (index < window_) {
    TAILORS_RETURN_IF_ERROR(buffet_.Shrink(buffet_.occupancy()));
    window_ = index;
  }
  while (true) {
    if (index - window_ < spec_.capacity) {
      TAILORS_ASSIGN_OR_RETURN(const std::optional<Element> data, buffet_.Read(index - window_));
      if (data) return *data;
    }
    if (buffet_.credits() == 0) {
      TAILORS_RETURN_IF_ERROR(buffet_.Shrink(1));
      ++window_;
    }
    TAILORS_RETURN_IF_ERROR(buffet_.Fill(tile_[window_ + buffet_.occupancy()]));
    ++fills_;
  }
}

absl::StatusOr<Element> Channel::ReadTailor(Count index) {
  while (true) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<Element> data, tailor_.Read(index));
    if (data) return *data;
    const Element next = tile_[tailor_.next_index()];
    TAILORS_RETURN_IF_ERROR(tailor_.credits() > 0 ? tailor_.Fill(next)
                                                  : tailor_.OverwritingFill(next));
    ++fills_;
  }
}

}  // namespace tailors::internal
