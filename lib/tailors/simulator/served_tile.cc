// A Channel can only push a tile's elements in order. So an overbooked tile is presented to it as
// an endless one: first the resident part, and then the bumped elements in whatever order they are
// read.
#include "tailors/simulator/served_tile.h"

#include <algorithm>
#include <numeric>

namespace tailors::internal {

absl::Status ServedTile::Begin(std::span<const Element> tile, const KeepPolicy& keep,
                               std::span<const KeepPart> parts) {
  constexpr Count kEndless = Count{1} << 62;
  tile_ = tile;
  head_ = tile.size();
  if (Overbooks(tile.size()))
    head_ = spec_.idiom == Idiom::kTailor ? spec_.capacity - spec_.fifo : 0;
  order_.resize(tile.size());
  std::iota(order_.begin(), order_.end(), 0);
  if (!parts.empty()) {
    const std::vector<Count> kept = keep.Kept(parts, head_);
    std::stable_partition(order_.begin(), order_.end(),
                          [&](size_t index) { return kept[index] > 0; });
  }
  place_.resize(tile.size());
  for (Count place = 0; place < tile.size(); ++place) place_[order_[place]] = place;
  read_.assign(tile.size(), false);
  streamed_ = 0;
  return channel_.Begin(Overbooks(tile.size()) ? kEndless : tile.size(),
                        [this](Count place) -> absl::StatusOr<Element> {
                          return tile_[place < head_ ? order_[place] : wanted_];
                        });
}

absl::StatusOr<Element> ServedTile::Read(Count index) {
  read_[index] = true;
  wanted_ = index;
  return channel_.Read(place_[index] < head_ ? place_[index] : head_ + streamed_++);
}

absl::Status ServedTile::End() {
  for (Count index = 0; index < tile_.size(); ++index) {
    if (!read_[index]) TAILORS_RETURN_IF_ERROR(Read(index).status());
  }
  return channel_.End();
}

}  // namespace tailors::internal
