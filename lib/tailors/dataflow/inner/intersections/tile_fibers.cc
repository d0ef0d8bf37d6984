// Lists the fibers of an operand's PE tiles, slab by slab.
//
// The trace says how many fibers each tile has, so a prefix sum gives each tile its place in the
// list. One pass over the operand then cuts its rows, at the edges of the slabs or the ends of the
// runs, and puts each fiber in its place. A fiber points into the operand, so no nonzero is copied.

#include "tailors/dataflow/inner/intersections/tile_fibers.h"

#include <numeric>

#include "tailors/base/parallel.h"
#include "tailors/matrix/compress.h"

namespace tailors::internal::inner {
namespace {

// Cuts the operand's rows at the ends of the runs, and returns the fibers in order.
std::vector<Fiber> FibersOfRuns(const Pattern& operand, const TileSet& runs) {
  std::vector<Fiber> fibers;
  Count position = 0;
  Index row = 0;
  for (const uint32_t occupancy : runs.occupancy) {
    for (const Count end = position + occupancy; position < end; position += fibers.back().size()) {
      while (operand.Offset(row + 1) <= position) ++row;
      fibers.push_back(operand.Row(row).subspan(position - operand.Offset(row),
                                                std::min(end, operand.Offset(row + 1)) - position));
    }
  }
  return fibers;
}

}  // namespace

TileFibers::TileFibers(const Pattern& operand, const OperandTrace& trace)
    : by_slab_(Transpose(trace.pe.tiles.grid)), begin_(by_slab_.nonzeros() + 1, 0) {
  const TileSet& tiles = trace.pe.tiles;
  std::vector<Count> next(by_slab_.offsets(), by_slab_.offsets() + by_slab_.rows());
  for (Count i = 0; i < tiles.size(); ++i)
    begin_[++next[tiles.grid.indices()[i]]] = tiles.fibers[i] - 1;
  std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
  const Nest* const nest = std::get_if<Nest>(&trace.cut);
  fibers_ = FiberList(nest != nullptr ? OnGrid(operand, *nest) : FibersOfRuns(operand, tiles));
}

// Cuts the operand's rows at the edges of the slabs, and returns the fibers in the order of
// `by_slab_`.
std::vector<Fiber> TileFibers::OnGrid(const Pattern& operand, const Nest& nest) const {
  constexpr size_t kNonzerosPerPart = size_t{1} << 17;
  std::vector<Fiber> fibers;
  ResizeOnHugePages(fibers, begin_.back());
  const Axis k = nest.k;
  const size_t parts = std::clamp<size_t>(
      operand.nonzeros() / (kNonzerosPerPart + 16 * size_t{k.tiles()}), 1, 2 * ThreadCount());
  ParallelRanges(
      nest.rows.tiles(), std::max<size_t>(1, CeilDiv(nest.rows.tiles(), parts)),
      [&](size_t first, size_t last) {
        const auto first_tile_row = static_cast<Index>(first);
        Buffer<Count> next(by_slab_.rows());
        for (Index slab = 0; slab < by_slab_.rows(); ++slab)
          next[slab] =
              begin_[by_slab_.Offset(slab) + CountBelow(by_slab_.Row(slab), first_tile_row)];
        const Index end_row = nest.rows.SpanOf(static_cast<Index>(last - 1)).end;
        for (Index row = nest.rows.SpanOf(first_tile_row).begin; row < end_row; ++row) {
          for (Fiber rest = operand.Row(row); !rest.empty();) {
            const Index slab = k.TileOf(rest[0]);
            const Index past = k.SpanOf(slab).end;
            const auto end = rest.back() < past
                                 ? rest.end()
                                 : std::ranges::find_if(rest, [&](Index x) { return x >= past; });
            fibers[next[slab]++] = {rest.begin(), end};
            rest = {end, rest.end()};
          }
        }
      });
  return fibers;
}

ListedFibers ListedFibers::Of(const Workload& workload, const OperandTrace& a,
                              const OperandTrace& b) {
  if (workload.b().dense() || std::holds_alternative<Grown>(a.cut)) return {};
  const auto of_a = std::make_shared<const TileFibers>(workload.a(), a);
  return {of_a, &a == &b ? of_a : std::make_shared<const TileFibers>(workload.b(), b)};
}

double WeightOfAllPairs(const TileFibers& a, const TileFibers& b) {
  double weight = 0;
  for (Index slab = 0; slab < a.by_slab().rows(); ++slab)
    weight += WeightOfPairs(a.OfSlab(slab), b.OfSlab(slab));
  return weight;
}

}  // namespace tailors::internal::inner
