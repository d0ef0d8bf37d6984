#include "tailors/dataflow/inner/traffic.h"

#include <vector>

namespace tailors::internal::inner {
namespace {

// One read of a B tile serves all the PEs that hold a tile of the same A GLB tile and k slab.
double MulticastBytes(const LevelTrace& a, const LevelTrace& b, Count pes) {
  double bytes = 0;
  for (size_t k = 0; k < a.slabs.size(); ++k) {
    const Count reads = std::max(a.slabs[k].parents, CeilDiv(a.slabs[k].tiles, pes));
    bytes += static_cast<double>(reads) * OperandBytes(b.slabs[k].nonzeros, b.slabs[k].fibers);
  }
  return bytes;
}

}  // namespace

LevelFetches ReplayLevel(const LevelTrace& stationary, const BufferSpec& stationary_buffer,
                         const LevelTrace& moving, const BufferSpec& moving_buffer, Moving mode) {
  const bool in_pieces = mode == Moving::kPieces;
  std::vector<Use> stationary_uses(stationary.slabs.size());
  std::vector<Use> moving_uses(stationary.slabs.size());
  for (size_t k = 0; k < stationary.slabs.size(); ++k) {
    const Slab& stays = stationary.slabs[k];
    stationary_uses[k] = {moving.slabs[k].parents, moving.slabs[k].tiles};
    moving_uses[k] = {stays.tiles, in_pieces ? stays.tiles : stays.row_groups};
  }
  if (in_pieces) {
    const Divider by_capacity(static_cast<Index>(moving_buffer.capacity));
    ForEachOverbooked(moving, moving_buffer.capacity, [&](Count tile) {
      // One scan for each of the ⌈o / C⌉ pieces, of which the first is counted above.
      stationary_uses[moving.tiles.grid.indices()[tile]].scans +=
          by_capacity(moving.tiles.occupancy[tile] - 1);
    });
  }
  // A piece fits, so a tile that moves in pieces never overbooks.
  const BufferSpec unbounded(moving_buffer.idiom, kMaxIndex, 0);
  return {CountFetches(stationary, stationary_buffer, stationary_uses),
          CountFetches(moving, in_pieces ? unbounded : moving_buffer, moving_uses)};
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) {
  const Buffers buffers(architecture);
  const LevelFetches glb =
      ReplayLevel(trace.b->glb, buffers.glb_b, trace.a->glb, buffers.glb_a, architecture.moving);
  const LevelFetches pe =
      ReplayLevel(trace.a->pe, buffers.pe_a, trace.b->pe, buffers.pe_b, architecture.moving);
  const double b_read_bytes =
      architecture.glb_multicast
          ? MulticastBytes(trace.a->pe, trace.b->pe, architecture.pes) + pe.moving.refetched_bytes
          : pe.moving.bytes;
  return {.dram_a = glb.moving,
          .dram_b = glb.stationary,
          .glb_a = pe.stationary,
          .glb_b = pe.moving,
          .glb_read_bytes = pe.stationary.bytes + b_read_bytes,
          .spilled_bytes = static_cast<double>(trace.spilled.value) * kSpillBytes,
          .z_bytes = static_cast<double>(workload.output_nonzeros.value) * kOutputBytes};
}

}  // namespace tailors::internal::inner
