#ifndef TAILORS_SIMULATOR_SERVED_TILE_H_
#define TAILORS_SIMULATOR_SERVED_TILE_H_

#include <span>
#include <vector>

#include "tailors/model/keep_policy.h"
#include "tailors/simulator/channel.h"

namespace tailors::internal {

// A simulated buffer whose tile may be read in any order, as PEs read the GLB. The resident part of
// an overbooked tile stays. Each read of a bumped element makes the parent (the level above) push
// that element again, through a Tailor's FIFO region or through the whole of a buffet.
class ServedTile {
 public:
  explicit ServedTile(const BufferSpec& spec) : spec_(spec), channel_(spec) {}

  // Starts the stay of `tile`, which must last until End(). `parts` has an entry for each element,
  // and `keep` chooses the resident elements from those. If `parts` is empty, the first elements
  // are resident.
  absl::Status Begin(std::span<const Element> tile, const KeepPolicy& keep,
                     std::span<const KeepPart> parts);

  bool IsResident(Count index) const { return place_[index] < head_; }

  absl::StatusOr<Element> Read(Count index);

  // Ends the stay. Every element is fetched at least once, so those that were never read are
  // fetched here.
  absl::Status End();

  bool Overbooks(Count occupancy) const { return occupancy > spec_.capacity; }
  Count fills() const { return channel_.fills(); }

 private:
  BufferSpec spec_;
  Channel channel_;
  std::span<const Element> tile_;
  // An element's "place" is its position in the order of keeping. `order_` maps places to indices,
  // and `place_` maps indices to places.
  std::vector<size_t> order_;
  std::vector<Count> place_;
  std::vector<bool> read_;
  Count head_ = 0;      // The first so many places are resident.
  Count streamed_ = 0;  // The elements pushed after the head.
  Count wanted_ = 0;    // The index that the parent is to push next.
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_SERVED_TILE_H_
