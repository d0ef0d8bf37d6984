#ifndef TAILORS_SIMULATOR_TAILOR_H_
#define TAILORS_SIMULATOR_TAILOR_H_

#include <deque>

#include "tailors/simulator/buffet.h"

namespace tailors::internal {

// A Tailor (section 3.3 of the paper): a buffet that, once a tile overbooks it, keeps the head of
// the tile and streams the rest, round and round, through a FIFO region at its tail.
//
// Indices are places in the tile. The FIFO offset follows the paper's worked example, in which a
// read of the buffet region leaves it alone.
// An illegal operation returns an error and changes nothing.
class Tailor {
 public:
  // `fifo` must be from 1 to `capacity`.
  Tailor(Count capacity, Count fifo) : head_(capacity), fifo_size_(fifo) {}

  // Announces a tile, as the address generator knows it. Illegal until the last is shrunk away.
  absl::Status BeginTile(Count occupancy);

  // Illegal without a credit, or beyond the tile.
  absl::Status Fill(Element data);

  // The first clears the FIFO region; later ones replace its oldest element once it is full.
  // Illegal unless the buffer is full and the tile overbooks it.
  absl::Status OverwritingFill(Element data);

  // Nothing means a stall: the data has not arrived, or not come round again.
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
