#include "tailors/dataflow/dataflow.h"

#include "tailors/product/spills/spills.h"

namespace tailors::internal {

Tiling Dataflow::ChooseTiling(const Tiler& tiler, const Workload& workload, const Room& room,
                              const TilerOptions& options, Tax& tax) const {
  return SizeTiles(tiler, workload, room, options, tax, stationary());
}

absl::StatusOr<Layout> Dataflow::Admit(const Layout& layout, Extents /*whole*/,
                                       bool /*dense_b*/) const {
  if (std::holds_alternative<Tiling>(layout)) return layout;
  return WrongCall("its tiles are not on a grid, as those of dataflow=", name(), " must be");
}

Estimate Dataflow::CountSpills(const CountRequest& request) const {
  const OutputCounter& counter = request.counter;
  const TilingTrace& tiles = request.tiles;
  // Only tiles that split K spill.
  if (tiles.a->slabs.parents() <= 1) return Estimate::Exact(0);
  Count pairs = 0;
  ForEachNonemptySlab(tiles.b->pe, [&](size_t k) {
    pairs += tiles.a->pe.slabs[k].tiles * tiles.b->pe.slabs[k].tiles;
  });
  return internal::CountSpills(
      counter,
      {counter.workload(), std::get<Nest>(tiles.a->cut), std::get<Nest>(tiles.b->cut),
       tiles.a->pe.tiles, tiles.b->pe.tiles, pairs},
      request.plan.outputs);
}

LowerBound Dataflow::Bound(const WorkloadFacts& workload, const TilingTrace& /*trace*/,
                           const Architecture& architecture) const {
  return BoundOf(workload, workload.effectual_rows, BytesOfZ(workload, architecture), architecture);
}

}  // namespace tailors::internal
