// Chooses how the sequencer holds back where the GLB has too little room for partial outputs. That
// happens only where the PEs would hold single tiles, and there are two ways:
//
// - Narrower bands give each row of blocks more room, so fewer outputs spill, but B is read more
//   often.
// - If strips fit in the PEs, they can be held by only as many PEs as the GLB has room for.
//
// Each choice is judged by its exact traffic and a rough time, and the quickest is taken.
#include "tailors/dataflow/inner/sequencer.h"

#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/time/schedule.h"
#include "tailors/dataflow/inner/traffic/traffic.h"

namespace tailors::internal::inner {
namespace {

// DRAM, the GLB and the PEs never overlap perfectly: the slowest has this share of the rest added.
constexpr double kShareNotHidden = 0.2;

// About how many gangs the run has.
double RoughGangs(const TilingTrace& trace, const GangKind& kind) {
  double gangs = 0;
  ForEachNonemptySlab(trace.a->glb, [&](size_t k1) {
    const Slab& a = trace.a->glb.slabs[k1];
    double of_a = std::max(static_cast<double>(a.tiles), Ratio(a.row_groups, kind.band_rows));
    const Span slabs = trace.a->slabs.ChildrenOf(static_cast<Index>(k1));
    Count tiles = 0;
    for (Index k = slabs.begin; k < slabs.end && !kind.strips; ++k)
      tiles += trace.a->pe.slabs[k].tiles;
    of_a = std::max(of_a, Ratio(tiles, kind.most_holdings));
    gangs += of_a * static_cast<double>(trace.b->glb.slabs[k1].tiles);
  });
  return gangs;
}

double RoughCycles(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& machine) {
  const Traffic traffic = CountTraffic(workload, trace, machine);
  const GangKind kind = KindOf(trace, machine);
  const double gangs = RoughGangs(trace, kind);
  const double busy_pes = std::clamp(Ratio(BlocksOf(trace, kind.strips), gangs), 1.0,
                                     static_cast<double>(PesUsed(machine)));
  // With single tiles, outputs are written when a band has ended, and nothing hides them.
  const double between = kind.strips ? 0 : traffic.z_bytes + traffic.spilled_bytes;
  const double dram = (traffic.dram_bytes() - between) / machine.dram_bytes_per_cycle;
  const double glb = traffic.glb_read_bytes / machine.glb_bytes_per_cycle;
  const double compute = Ratio(StepsOf(workload, trace, machine).steps, busy_pes);
  const double slowest = std::max({dram, glb, compute});
  return slowest + kShareNotHidden * (dram + glb + compute - slowest) +
         between / machine.dram_bytes_per_cycle + gangs * machine.glb_latency_cycles;
}

// The bands that are worth trying, widest first: a ladder in steps of about a fifth, down to the
// widest band that spills nothing. The ladder is the same for any number of PEs, so a larger
// machine has all the choices of a smaller one.
std::vector<Count> NarrowerBands(const TilingTrace& trace, Architecture machine) {
  const Count widest = std::min<Count>(BandRows(machine), trace.a->rows.ChildrenOf(0).size());
  Count without_spills = widest;
  if (const auto& open = CountsOf(trace).open_outputs; open && MayOverflow(trace, machine)) {
    Count most_open = 1;
    for (const OpenOutputs::Rows& part : open->parts)
      most_open = std::max(most_open, part.levels.empty() ? 0 : part.levels[0].outputs);
    without_spills = machine.OutputCapacity() / most_open;
  }
  std::vector<Count> bands;
  for (Count rows = 1; rows < widest; rows += CeilDiv(rows, 4)) {
    if (rows > without_spills) bands.push_back(rows);
  }
  std::ranges::reverse(bands);
  if (without_spills >= 1 && without_spills < widest) bands.push_back(without_spills);
  return bands;
}

}  // namespace

Architecture Sequenced(const WorkloadFacts& workload, const TilingTrace& trace,
                       const Architecture& architecture) {
  const Counts& counts = CountsOf(trace);
  if (!counts.may_hold_back || architecture.accounting != Accounting::kFull ||
      KindOf(trace, architecture).strips)
    return architecture;
  Architecture best = architecture;
  if (counts.timed) {
    best.restraint = counts.timed->restraint;
    return best;
  }
  std::optional<double> least;
  // Returns the rough cycles with this restraint, over those of the best so far.
  const auto consider = [&](Restraint restraint) {
    if (!least) least = RoughCycles(workload, trace, architecture);
    Architecture machine = architecture;
    machine.restraint = restraint;
    const double cycles = RoughCycles(workload, trace, machine);
    if (cycles < *least) {
      least = cycles;
      best = machine;
    }
    return Ratio(cycles, *least);
  };
  constexpr double kPastTheBest = 1.25;
  for (const Count rows : NarrowerBands(trace, architecture)) {
    if (consider({.most_band_rows = rows}) > kPastTheBest) break;
  }
  Architecture fewer = architecture;
  fewer.restraint.most_pes = architecture.OutputCapacity() / trace.tiling.pe.n;
  if (KindOf(trace, fewer).strips) consider(fewer.restraint);
  return best;
}

}  // namespace tailors::internal::inner
