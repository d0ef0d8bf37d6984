#ifndef TAILORS_SIMULATOR_CHANNEL_H_
#define TAILORS_SIMULATOR_CHANNEL_H_

#include <functional>
#include <span>
#include <vector>

#include "tailors/model/reuse.h"
#include "tailors/simulator/tailor.h"

namespace tailors::internal {

// A simulated Tailor or buffet with its address generator. It answers reads of one tile. Whenever a
// read stalls, it pushes data in from its "parent", the level of memory above. fills() counts the
// pushes, which are the traffic from the parent.
class Channel {
 public:
  // Gives the element of the tile at an index.
  using Parent = std::function<absl::StatusOr<Element>(Count)>;

  // A parent that has the whole of `tile`, which must outlive it.
  static Parent ParentWith(std::span<const Element> tile) {
    return [tile](Count index) -> absl::StatusOr<Element> { return tile[index]; };
  }

  explicit Channel(const BufferSpec& spec)
      : spec_(spec), buffet_(spec.capacity), tailor_(spec.capacity, spec.fifo) {}

  // Starts the stay of a tile, which the parent holds as `tile`.
  absl::Status Begin(std::span<const Element> tile);

  // The same for a tile of `size` elements that the parent gives one at a time.
  absl::Status Begin(Count size, Parent parent);

  absl::StatusOr<Element> Read(Count index);

  // Reads the tile's elements [first, last) from the buffer, in order, into `out`.
  absl::Status Scan(Count first, Count last, std::vector<Element>& out);

  absl::Status End();

  Count capacity() const { return spec_.capacity; }
  Count fills() const { return fills_; }

 private:
  // How much of the tile passes through the Tailor. A Tailor of capacity 1 has no FIFO region, so
  // what it bumps goes from the parent straight to the reader.
  Count InTailor() const { return spec_.fifo == 0 ? std::min(size_, spec_.capacity) : size_; }

  absl::StatusOr<Element> ReadBuffet(Count index);
  absl::StatusOr<Element> ReadTailor(Count index);

  BufferSpec spec_;
  Buffet buffet_;
  Tailor tailor_;
  Count size_ = 0;
  Parent parent_;
  Count window_ = 0;  // The index in the tile of the buffet's first element.
  Count fills_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_CHANNEL_H_
