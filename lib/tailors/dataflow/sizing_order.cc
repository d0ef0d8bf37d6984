#include "tailors/dataflow/sizing_order.h"

namespace tailors::internal {

Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                    const TilerOptions& options, Tax& tax) {
  TileRequest a(workload.a(), capacities.glb_a, options);
  TileRequest b(workload.b(), capacities.glb_b, options);
  a.child_capacity = b.child_capacity = std::min(capacities.pe_a, capacities.pe_b);
  const auto [b_shape, a_shape] = SizeOperands(tiler, b, a, tax);
  const Extents glb{a_shape.rows, b_shape.k, b_shape.rows};
  return {glb, ChoosePeExtents(tiler, workload, glb, capacities, options, tax)};
}

Extents ChoosePeExtents(const Tiler& tiler, const Workload& workload, Extents glb,
                        const Capacities& capacities, const TilerOptions& options, Tax& tax) {
  TileRequest a(workload.a(), capacities.pe_a, options.AtThePes());
  TileRequest b(workload.b(), capacities.pe_b, options.AtThePes());
  a.bound = glb.a();
  b.bound = glb.b();
  const auto [a_shape, b_shape] = SizeOperands(tiler, a, b, tax);
  return {a_shape.rows, a_shape.k, b_shape.rows};
}

}  // namespace tailors::internal
