#ifndef TAILORS_SIMULATOR_TAILOR_H_
#define TAILORS_SIMULATOR_TAILOR_H_

#include <deque>

#include "tailors/simulator/buffet.h"

namespace tailors::internal {

// A Tailor (section 3.3 of the paper): a buffet that, once a tile overbooks it, keeps the head of
// the tile in its "buffet region", and streams the rest, round and round, through a FIFO region at
// its tail. The "parent" is the level of memory that fills it.
//
// Indices are places in the tile. As in the paper's worked example, reading the buffet region does
// not change the FIFO offset. An illegal operation returns an error and changes nothing.
class Tailor {
 public:
  // A tile can overbook the Tailor only if `fifo` is from 1 to `capacity`.
  Tailor(Count capacity, Count fifo) : head_(capacity), fifo_size_(fifo) {}

  // Announces the next tile's occupancy, which the address generator knows. Illegal until Shrink()
  // has freed all of the previous tile.
  absl::Status BeginTile(Count occupancy);

  // Appends an element. Illegal without a credit, or beyond the end of the tile.
  absl::Status Fill(Element data);

  // Pushes an element into the FIFO region. A tile's first such fill clears the region. Once the
  // region is full, each replaces its oldest element. Illegal unless the buffer is full and the
  // tile overbooks it.
  absl::Status OverwritingFill(Element data);

  // Returns nothing if the read stalls, because the element has not arrived or has not come round
  // again.
  absl::StatusOr<std::optional<Element>> Read(Count index) const;

  // Illegal where there is no data. An update in the FIFO region lasts until it is overwritten.
  absl::Status Update(Count index, Element data);

  // Frees the first `count` elements of the tile; the rest move down. If the buffer was
  // overbooked, the FIFO region is released too, and the parent backfills from next_index(): with
  // fills while there are credits, then with overwriting fills if the rest still does not fit.
  // Illegal beyond what is in the buffet region, unless it frees the whole tile.
  absl::Status Shrink(Count count);

  // The index that the parent must push next.
  Count next_index() const { return overbooked() ? next_streamed_ : head_.occupancy(); }

  Count credits() const { return overbooked() ? 0 : head_.credits(); }
  Count occupancy() const { return head_.occupancy() + fifo_.size(); }
  bool overbooked() const { return !fifo_.empty(); }

  // Where the FIFO region starts: the size of the buffet region.
  Count fifo_head() const { return head_.capacity() - fifo_size_; }

  // The index of the FIFO region's oldest element, less the FIFO head.
  Count fifo_offset() const { return fifo_offset_; }

  // Where an index is in the buffer, with the FIFO region drawn oldest first; nothing if absent.
  std::optional<Count> BufferOffset(Count index) const;

 private:
  Count bumped() const { return tile_ - fifo_head(); }

  Buffet head_;
  Count fifo_size_;
  std::deque<Element> fifo_;
  Count tile_ = 0;
  Count fifo_offset_ = 0;
  Count next_streamed_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_TAILOR_H_
