#include "tailors/dataflow/sizing_order.h"

#include "tailors/tiling/dense.h"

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

TileRequest RequestFor(Side side, const Workload& workload, const Room& room, Count capacity,
                       const TilerOptions& options) {
  const bool is_a = side == Side::kA;
  TileRequest request(is_a ? workload.a() : workload.b(), capacity, options);
  request.mask_bits_per_nonzero =
      is_a ? room.a_mask_bits_per_nonzero : room.b_mask_bits_per_nonzero;
  return request;
}

}  // namespace

Room Room::Of(const Architecture& machine) {
  const StorageFormats storage = StorageOf(machine);
  return {machine.capacities, storage.a.mask_bits_per_nonzero(), storage.b.mask_bits_per_nonzero()};
}

TileRequest Room::InGlb(Side side, const Workload& workload, const TilerOptions& options) const {
  return RequestFor(side, workload, *this, side == Side::kA ? capacities.glb_a : capacities.glb_b,
                    options);
}

TileRequest Room::InPe(Side side, const Workload& workload, const TilerOptions& options) const {
  return RequestFor(side, workload, *this, side == Side::kA ? capacities.pe_a : capacities.pe_b,
                    options.AtThePes());
}

Tiling SizeTiles(const Tiler& tiler, const Workload& workload, const Room& room,
                 const TilerOptions& options, Tax& tax, Stationary stationary) {
  TileRequest a = room.InGlb(Side::kA, workload, options);
  TileRequest b = room.InGlb(Side::kB, workload, options);
  a.child_capacity = b.child_capacity =
      std::min(DenseCapacity(room.capacities.pe_a, room.a_mask_bits_per_nonzero),
               DenseCapacity(room.capacities.pe_b, room.b_mask_bits_per_nonzero));
  const Extents glb = SizeLevel(tiler, a, b, stationary.glb, tax);
  return {glb, SizePeTiles(tiler, workload, glb, room, options, tax, stationary)};
}

Extents SizePeTiles(const Tiler& tiler, const Workload& workload, Extents glb, const Room& room,
                    const TilerOptions& options, Tax& tax, Stationary stationary) {
  TileRequest a = room.InPe(Side::kA, workload, options);
  TileRequest b = room.InPe(Side::kB, workload, options);
  a.bound = glb.a();
  b.bound = glb.b();
  return SizeLevel(tiler, a, b, stationary.pe, tax);
}

}  // namespace tailors::internal
