#ifndef TAILORS_DATAFLOW_INNER_GANGS_FIBER_SOURCE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_FIBER_SOURCE_H_

#include <deque>
#include <vector>

#include "tailors/dataflow/inner/intersections/tile_fibers.h"
#include "tailors/tiling/locator.h"

namespace tailors::internal::inner {

// Gives the fibers of one operand's PE tiles, for skip-ahead. Those of a grid or of runs are listed
// once for all gangs. DRT's tiles of A overlap, and may have far more fibers than A has nonzeros,
// so grown tiles are read when they are needed. Each thread needs its own.
class FiberSource {
 public:
  // `listed` is null for grown tiles. It and the operand of `locator` must outlive this object.
  FiberSource(const TileLocator& locator, const TileFibers* listed)
      : locator_(locator), listed_(listed) {}

  // Invalidates all fibers that Of() has returned. Those that it returns next may have up to
  // `nonzeros` in all.
  void Reset(Count nonzeros) {
    read_.clear();
    copies_.Reset(locator_.LeavesGaps() ? nonzeros : 0);
  }

  // The tile must not be empty.
  WeighedFibers Of(Index tile_row, Index slab) {
    if (listed_ != nullptr) return listed_->Of(tile_row, slab);
    std::vector<Fiber> fibers;
    locator_.ForEachFiber(tile_row, {slab, slab + 1}, [&](Index /*slab*/, Fiber fiber) {
      fibers.push_back(copies_.Keep(fiber));
    });
    return read_.emplace_back(std::move(fibers)).All();
  }

 private:
  TileLocator locator_;
  const TileFibers* listed_;
  std::deque<FiberList> read_;
  FiberCopies copies_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_FIBER_SOURCE_H_
