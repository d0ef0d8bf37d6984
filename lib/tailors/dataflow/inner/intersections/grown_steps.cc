// The total skip-ahead steps of DRT's grown tiles.
//
// Each stay of B is a slab of its own, in which every fiber of A meets every fiber of B. The fibers
// are read from the matrices one slab at a time, and their pairs are intersected in full or by
// sampling.
#include "tailors/dataflow/inner/intersections/grown_steps.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/product/fiber_pairs.h"
#include "tailors/tiling/locator.h"

namespace tailors::internal::inner {
namespace {

// The fibers of all of one operand's PE tiles in one slab. They may point into `copies_`.
class GrownSlabRows {
 public:
  GrownSlabRows(const Pattern& pattern, const OperandTrace& operand, Index slab) {
    const std::span<const Index> slabs = operand.pe.tiles.grid.Rows(0, operand.rows.tiles());
    const auto [first, last] = std::equal_range(slabs.begin(), slabs.end(), slab);
    const TileLocator locator(pattern, operand.cut);
    copies_.Reset(locator.LeavesGaps() ? operand.pe.slabs[slab].nonzeros : 0);
    std::vector<Fiber> all;
    for (auto tile = first; tile != last; ++tile) {
      locator.ForEachFiber(
          static_cast<Index>(tile - slabs.begin()), {slab, slab + 1},
          [&](Index /*slab*/, Fiber fiber) { all.push_back(copies_.Keep(fiber)); });
    }
    fibers_ = FiberList(std::move(all));
  }

  const FiberList& fibers() const { return fibers_; }

 private:
  FiberCopies copies_;
  FiberList fibers_;
};

}  // namespace

void AddGrownSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                   StepTally& tally) {
  constexpr Count kRowsPerTask = 1024;
  const Count all_row_pairs = RowPairs(a.pe, b.pe);
  const Pattern& b_pattern = workload.b();
  ParallelFor(a.slabs.tiles(), [&](size_t slab) {
    const Count rows = a.pe.slabs[slab].row_groups;
    if (rows == 0) return;
    const GrownSlabRows of_a(workload.a(), a, static_cast<Index>(slab));
    const GrownSlabRows of_b(b_pattern, b, static_cast<Index>(slab));
    const WeighedFibers columns = of_b.fibers().All();
    // A slab's share of the draws is its share of the row pairs.
    const double all_weight = WeightOfPairs(of_a.fibers().All(), columns) *
                              Ratio(all_row_pairs, Wide{rows} * columns.fibers.size());
    ParallelRanges(rows, kRowsPerTask, [&](size_t first, size_t last) {
      tally.Add(of_a.fibers().Slice(first, last), columns, all_weight, slab << 32 | first);
    });
  });
}

}  // namespace tailors::internal::inner
