#include "tailors/dataflow/sizing_order.h"

namespace tailors::internal {
namespace {

// The extents at one level. The operand `first` chooses the k extent that the two share.
Extents SizeLevel(const Tiler& tiler, const TileRequest& a, const TileRequest& b, Side first,
                  Tax& tax) {
  if (first == Side::kA) {
    const auto [a_shape, b_shape] = SizeOperands(tiler, a, b, tax);
    return {a_shape.rows, a_shape.k, b_shape.rows};
  }
  const auto [b_shape, a_shape] = SizeOperands(tiler, b, a, tax);
  return {a_shape.rows, b_shape.k, b_shape.rows};
}

}  // namespace

Tiling SizeTiles(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                 const TilerOptions& options, Tax& tax, Stationary stationary) {
  TileRequest a(workload.a(), capacities.glb_a, options);
  TileRequest b(workload.b(), capacities.glb_b, options);
  a.child_capacity = b.child_capacity = std::min(capacities.pe_a, capacities.pe_b);
  const Extents glb = SizeLevel(tiler, a, b, stationary.glb, tax);
  return {glb, SizePeTiles(tiler, workload, glb, capacities, options, tax, stationary)};
}

Extents SizePeTiles(const Tiler& tiler, const Workload& workload, Extents glb,
                    const Capacities& capacities, const TilerOptions& options, Tax& tax,
                    Stationary stationary) {
  TileRequest a(workload.a(), capacities.pe_a, options.AtThePes());
  TileRequest b(workload.b(), capacities.pe_b, options.AtThePes());
  a.bound = glb.a();
  b.bound = glb.b();
  return SizeLevel(tiler, a, b, stationary.pe, tax);
}

}  // namespace tailors::internal
