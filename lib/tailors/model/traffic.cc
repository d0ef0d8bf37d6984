#include "tailors/model/traffic.h"

namespace tailors::internal {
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

double CompulsoryOperandBytes(const WorkloadFacts& workload) {
  return OperandBytes(workload.effectual_nonzeros, workload.effectual_rows);
}

}  // namespace tailors::internal
