#ifndef TAILORS_SIMULATOR_SERVED_TILE_H_
#define TAILORS_SIMULATOR_SERVED_TILE_H_

#include <span>
#include <vector>

#include "tailors/simulator/channel.h"

namespace tailors::internal {

// A buffer whose children read its tile in any order. The head of an overbooked tile stays. Each
// read of the rest has the parent push that element through the FIFO region, or through the whole
// of a buffet.
class ServedTile {
 public:
  explicit ServedTile(const BufferSpec& spec) : spec_(spec), channel_(spec) {}

  // Starts the stay of a tile, which the parent holds as `tile`. `order` lists the elements
  // from the first to be kept to the last. If it is empty, they are kept as they are stored.
  absl::Status Begin(std::span<const Element> tile, std::vector<size_t> order = {});

  absl::StatusOr<Element> Read(Count index);

  // The parent sends the whole tile, so whatever was never read comes now.
  absl::Status End();

  bool Overbooks(Count occupancy) const { return occupancy > spec_.capacity; }
  Count fills() const { return channel_.fills(); }

 private:
  BufferSpec spec_;
  Channel channel_;
  std::span<const Element> tile_;
  std::vector<size_t> order_;  // The index of the element at each place, and the other way round.
  std::vector<Count> place_;
  std::vector<bool> read_;
  Count head_ = 0;      // The places that stay.
  Count streamed_ = 0;  // The elements pushed after the head.
  Count wanted_ = 0;    // The index that the parent is to push next.
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_SERVED_TILE_H_
