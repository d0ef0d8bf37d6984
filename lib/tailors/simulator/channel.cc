#include "tailors/simulator/channel.h"

namespace tailors::internal {

absl::Status Channel::Begin(std::span<const Element> tile) {
  return Begin(tile.size(), ParentWith(tile));
}

absl::Status Channel::Begin(Count size, Parent parent) {
  size_ = size;
  parent_ = std::move(parent);
  window_ = 0;
  return spec_.idiom == Idiom::kTailor ? tailor_.BeginTile(InTailor()) : absl::OkStatus();
}

absl::Status Channel::End() {
  return spec_.idiom == Idiom::kTailor ? tailor_.Shrink(InTailor())
                                       : buffet_.Shrink(buffet_.occupancy());
}

absl::StatusOr<Element> Channel::Read(Count index) {
  if (spec_.capacity == 0) {  // A mask has taken all the room, and nothing is kept.
    ++fills_;
    return parent_(index);
  }
  return spec_.idiom == Idiom::kTailor ? ReadTailor(index) : ReadBuffet(index);
}

absl::Status Channel::Scan(Count first, Count last, std::vector<Element>& out) {
  out.clear();
  for (Count index = first; index < last; ++index) {
    TAILORS_ASSIGN_OR_RETURN(out.emplace_back(), Read(index));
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
    TAILORS_ASSIGN_OR_RETURN(const Element next, parent_(window_ + buffet_.occupancy()));
    TAILORS_RETURN_IF_ERROR(buffet_.Fill(next));
    ++fills_;
  }
}

absl::StatusOr<Element> Channel::ReadTailor(Count index) {
  if (index >= InTailor() && index < size_) {
    ++fills_;
    return parent_(index);
  }
  while (true) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<Element> data, tailor_.Read(index));
    if (data) return *data;
    TAILORS_ASSIGN_OR_RETURN(const Element next, parent_(tailor_.next_index()));
    TAILORS_RETURN_IF_ERROR(tailor_.credits() > 0 ? tailor_.Fill(next)
                                                  : tailor_.OverwritingFill(next));
    ++fills_;
  }
}

}  // namespace tailors::internal
