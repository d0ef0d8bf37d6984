#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_FIBERS_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_FIBERS_H_

#include <memory>
#include <vector>

#include "tailors/base/search.h"
#include "tailors/matrix/workload.h"
#include "tailors/product/fiber_pairs.h"
#include "tailors/trace/operand_trace.h"

namespace tailors::internal::inner {

// The fibers of all of one operand's PE tiles, ordered by slab and then by tile. On a grid, a fiber
// is a nonempty row of a tile. In a run, it is a row or the part of one that the run has.
class TileFibers {
 public:
  // `operand` must outlive it.
  TileFibers(const Pattern& operand, const OperandTrace& trace);

  Count size() const { return begin_.back(); }
  // The transposed grid of PE tiles: row s lists the rows of tiles that have a tile in slab s.
  const Pattern& by_slab() const { return by_slab_; }

  // The fibers of one tile. `place` is the tile's index among the nonzeros of by_slab().
  WeighedFibers Of(Count place) const { return fibers_.Slice(begin_[place], begin_[place + 1]); }

  WeighedFibers Of(Index tile_row, Index slab) const {
    return Of(by_slab_.Offset(slab) + CountBelow(by_slab_.Row(slab), tile_row));
  }
  WeighedFibers OfSlab(Index slab) const {
    return fibers_.Slice(begin_[by_slab_.Offset(slab)], begin_[by_slab_.Offset(slab + 1)]);
  }

 private:
  std::vector<Fiber> OnGrid(const Pattern& operand, const Nest& nest) const;

  Pattern by_slab_;
  Buffer<Count> begin_;  // For each tile, the index of its first fiber in `fibers_`.
  FiberList fibers_;
};

// The fibers of both operands. If A and B share one OperandTrace, they share one list too. Both are
// null for grown tiles and for a dense B, whose steps are found in other ways.
struct ListedFibers {
  static ListedFibers Of(const Workload& workload, const OperandTrace& a, const OperandTrace& b);

  std::shared_ptr<const TileFibers> a;
  std::shared_ptr<const TileFibers> b;
};

// The weight of all pairs of a fiber of A and one of B that share a slab.
double WeightOfAllPairs(const TileFibers& a, const TileFibers& b);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_TILE_FIBERS_H_
