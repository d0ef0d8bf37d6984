// The time of a run under schedule=gangs, from a sample of its gangs.
//
// The time that DRAM is busy follows exactly from the traffic, so only its idle time is estimated.
// Each drawn gang is timed (gang_time.h), and its idle time is split between two causes: steps, and
// moving data. Both are known exactly for the whole run. So each part of the sample's idle time is
// scaled by the ratio of the run's total to the sample's, which removes most of the sampling error.
#include "tailors/dataflow/inner/time/gang_schedule.h"

#include "tailors/base/parallel.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/dataflow/inner/time/gang_loads.h"

namespace tailors::internal::inner {
namespace {

// Times a gang. One that was measured for more PEs than this machine has is timed as several gangs.
GangTime TimeInParts(const GangWork& gang, GangLoader& loader, const Architecture& architecture) {
  GangTime sum;
  const Count holdings = gang.holdings.size();
  for (Count first = 0; first < holdings; first += BandRows(architecture)) {
    const Span part{static_cast<Index>(first),
                    static_cast<Index>(std::min(holdings, first + BandRows(architecture)))};
    const GangTime time = TimeOfGang(loader.LoadOf(gang, part), architecture);
    for (const auto field : {&GangTime::cycles, &GangTime::dram, &GangTime::glb, &GangTime::compute,
                             &GangTime::steps, &GangTime::copied_nonzeros})
      sum.*field += time.*field;
  }
  return sum;
}

// A measure of the time for moving data: the GLB port's, and a round trip to DRAM for each pair of
// GLB tiles. Like the steps, it is known exactly for the whole run.
double MovingCycles(double glb_cycles, double pairs, const Architecture& architecture) {
  return glb_cycles + pairs * architecture.dram_latency_cycles;
}

// What one gang adds to the run.
struct Figures {
  // The cycles in which DRAM is idle, split between two causes. They are scaled separately, because
  // a step may cost a hundred times as much where one PE works as where all do.
  double idle_for_steps = 0;
  double idle_for_moving = 0;
  double fetch_wait = 0;  // The idle cycles in which the next pair waits for its last nonzeros.
  double start_wait = 0;  // The wait for the first column to reach the PEs.
  double moving = 0;      // See MovingCycles().
  double compute = 0;
  double steps = 0;
  double copied = 0;  // The nonzeros of A in each copy of a holding but the first.
  double held = 0;    // The nonzeros of the holdings.
};

// DRAM uses its idle time to fetch the next pair's tiles, and that pair begins one round trip after
// the last of them is asked for. The gangs of a pair share this fetch and this wait equally.
Figures FiguresOf(const GangWork& gang, GangLoader& loader, const Architecture& architecture) {
  const GangTime time = TimeInParts(gang, loader, architecture);
  const GangLoader::Prefetch prefetch = loader.PrefetchDuring(gang);
  const auto gangs = static_cast<double>(gang.gangs_in_pair);
  const double idle = std::max(0.0, time.cycles - time.dram) * gangs;
  const double early = std::min(idle, prefetch.with_room);
  const double overlap = early < prefetch.needed ? 0 : time.cycles * gangs - prefetch.needed;
  const double wait =
      prefetch.needed > 0 ? std::max(0.0, architecture.dram_latency_cycles - overlap) : 0;
  Count held = 0;
  for (const Holding& holding : gang.holdings) held += holding.nonzeros;
  const double own_idle = (idle - early + wait) / gangs;
  const double moving = MovingCycles(time.glb, 1 / gangs, architecture);
  const double for_steps = own_idle * Ratio(time.compute, time.compute + moving);
  return {.idle_for_steps = for_steps,
          .idle_for_moving = own_idle - for_steps,
          .fetch_wait = wait / gangs,
          .start_wait = held > 0 ? architecture.glb_latency_cycles : 0,
          .moving = moving,
          .compute = time.compute,
          .steps = time.steps,
          .copied = time.copied_nonzeros,
          .held = static_cast<double>(held)};
}

// The run's bytes of outputs and spills, over the sample's estimate of them.
double OutputScale(const GangSample& sample, const Traffic& traffic, const OutputStorage& z) {
  double bytes = 0;
  for (const GangWork& gang : sample.drawn) {
    for (const GangColumn& column : gang.columns)
      bytes += gang.weight * z.OfOutputsAndSpills(column.new_outputs, column.spilled);
  }
  return Ratio(traffic.z_bytes + traffic.spilled_bytes, bytes);
}

// The weighted sum of each figure over the drawn gangs.
Figures Total(const GangSample& sample, std::span<const Figures> figures) {
  Figures total;
  for (size_t i = 0; i < figures.size(); ++i) {
    for (const auto field : {&Figures::idle_for_steps, &Figures::idle_for_moving,
                             &Figures::fetch_wait, &Figures::start_wait, &Figures::moving,
                             &Figures::compute, &Figures::steps, &Figures::copied, &Figures::held})
      total.*field += sample.drawn[i].weight * (figures[i].*field);
  }
  return total;
}

}  // namespace

const GangSample* SampleFor(const TilingTrace& trace, const Architecture& architecture) {
  const GangKind kind = KindOf(trace, architecture);
  for (const auto& sample : CountsOf(trace).samples) {
    if (sample->kind.strips == kind.strips && sample->kind.skip_ahead == kind.skip_ahead)
      return sample.get();
  }
  return nullptr;
}

ScheduledCycles SumOverGangs(const TilingTrace& trace, const GangSample& sample,
                             const Traffic& traffic, Count steps,
                             const Architecture& architecture) {
  const double output_scale = OutputScale(sample, traffic, StorageOf(architecture).z);
  PerThread<GangLoader> loaders;
  std::vector<Figures> figures(sample.drawn.size());
  ParallelRanges(figures.size(), 1 + figures.size() / 32, [&](size_t first, size_t last) {
    GangLoader& loader = loaders.Local(trace, architecture, output_scale);
    for (size_t i = first; i < last; ++i)
      figures[i] = FiguresOf(sample.drawn[i], loader, architecture);
  });
  const Figures sum = Total(sample, figures);
  const auto pairs = static_cast<double>(SumOfProducts(trace.a->glb, trace.b->glb, &Slab::tiles));
  const double glb_cycles = traffic.glb_read_bytes / architecture.glb_bytes_per_cycle;
  const double step_scale = Ratio(steps, sum.steps);
  const double moving_scale = Ratio(MovingCycles(glb_cycles, pairs, architecture), sum.moving);
  // The error of a ratio estimate comes from how far each gang is from the sample's mean ratio.
  WeightedTotal error;
  for (size_t i = 0; i < figures.size(); ++i) {
    const Figures& gang = figures[i];
    error.Add(
        step_scale * (gang.idle_for_steps - gang.steps * Ratio(sum.idle_for_steps, sum.steps)) +
            moving_scale *
                (gang.idle_for_moving - gang.moving * Ratio(sum.idle_for_moving, sum.moving)),
        sample.drawn[i].weight);
  }

  const double first_fetch = pairs > 0 ? architecture.dram_latency_cycles : 0;
  ScheduledCycles cycles;
  cycles.compute = sum.compute * step_scale;
  cycles.total = traffic.dram_bytes() / architecture.dram_bytes_per_cycle + first_fetch +
                 sum.idle_for_steps * step_scale + sum.idle_for_moving * moving_scale;
  cycles.figures = {.whole_rows = sample.kind.strips,
                    .units = sample.gangs,
                    .measured_units = sample.drawn.size(),
                    .for_other_pes = sample.kind.band_rows != BandRows(architecture),
                    .half_width = error.half_width(),
                    .dram_waits = first_fetch + sum.fetch_wait * moving_scale,
                    .glb_waits = sum.start_wait * moving_scale,
                    .copied_bytes = (traffic.glb_a.bytes - traffic.glb_a.refetched_bytes) *
                                    Ratio(sum.copied, sum.held)};
  return cycles;
}

}  // namespace tailors::internal::inner
