#include "tailors/dataflow/inner/caveats.h"

#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/time/gang_schedule.h"
#include "tailors/model/buffer_stats.h"

namespace tailors::internal::inner {
namespace {

constexpr double kMostOfATile = 0.5;

// The mean number of outputs that one row of blocks makes with one GLB tile of B. It is 0 if the PE
// tiles are as wide in K as the GLB tiles, since no output is then left open between PE slabs.
double MeanOpenOutputs(const WorkloadFacts& workload, const TilingTrace& trace) {
  if (trace.tiling.pe.k == trace.tiling.glb.k) return 0;
  const Pattern& a = trace.a->pe.tiles.grid;
  const LevelTrace& b = trace.b->glb;
  const double b_tiles_met = std::max(1.0, Ratio(b.tile_count(), b.slabs.size()));
  return Ratio(workload.output_nonzeros.value, a.NonemptyRows(0, a.rows())) / b_tiles_met;
}

}  // namespace

std::vector<std::string> CaveatsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles) {
  const Buffers buffers(architecture);
  const Count a_tiles = trace.a->pe.tile_count();
  const Count pieces =
      std::max(trace.a->glb.tile_count(),
               CeilDiv(trace.a->glb.occupancies.nonzeros(), buffers.glb_a.Piece()));
  std::vector<std::string> caveats;
  const bool counts_overflow = architecture.glb_outputs != Architecture::kUnlimitedOutputs &&
                               (CountsOf(trace).open_outputs || !MayOverflow(trace, architecture));
  if (!counts_overflow &&
      MeanOpenOutputs(workload, trace) >
          static_cast<double>(std::max(buffers.glb_a.capacity, buffers.glb_b.capacity))) {
    caveats.emplace_back("open-outputs");
  }
  if (architecture.levels == Levels::kIndependent &&
      StatsOf(trace.b->glb.occupancies, buffers.glb_b, {}).bumped_share > kMostOfATile &&
      a_tiles > pieces * architecture.pes) {
    caveats.emplace_back("glb-rescans");
  }
  const bool counts_waits = ModelsWaits(architecture) && HasGangsFor(trace, architecture);
  if (!counts_waits && architecture.accounting == Accounting::kFull && a_tiles < architecture.pes &&
      Ratio(workload.multiplies, a_tiles) > cycles) {
    caveats.emplace_back("idle-pes");
  }
  return caveats;
}

}  // namespace tailors::internal::inner
