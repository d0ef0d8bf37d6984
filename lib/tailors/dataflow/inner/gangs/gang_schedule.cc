// The gangs' idle time is scaled by how their steps, their reads of the GLB and their latencies
// compare with those of the whole run, which are known. That takes out most of a sample's error.
#include "tailors/dataflow/inner/gangs/gang_schedule.h"

#include "tailors/base/parallel.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/gang_loads.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/intersections.h"

namespace tailors::internal::inner {
namespace {

// A gang that was measured for more PEs is timed as several.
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

// DRAM fetches the next pair's tiles when it has nothing else to do. That pair begins a round trip
// after the last of them.
double IdleDram(const GangWork& gang, const GangTime& time, GangLoader::Prefetch prefetch,
                const Architecture& architecture) {
  const auto gangs = static_cast<double>(gang.gangs_in_pair);
  const double idle = std::max(0.0, time.cycles - time.dram) * gangs;
  const double early = std::min(idle, prefetch.with_room);
  const double overlap = early < prefetch.needed ? 0 : time.cycles * gangs - prefetch.needed;
  const double wait =
      prefetch.needed > 0 ? std::max(0.0, architecture.dram_latency_cycles - overlap) : 0;
  return (idle - early + wait) / gangs;
}

double OutputScale(const GangSample& sample, const Traffic& traffic) {
  double bytes = 0;
  for (const GangWork& gang : sample.drawn) {
    for (const GangColumn& column : gang.columns) bytes += gang.weight * OutputBytesOf(column);
  }
  return Ratio(traffic.z_bytes + traffic.spilled_bytes, bytes);
}

}  // namespace

const GangSample* SampleFor(const TilingTrace& trace, const Architecture& architecture) {
  const GangKind kind = KindOf(trace, architecture);
  for (const auto& sample : trace.schedule.samples) {
    if (sample->kind.strips == kind.strips && sample->kind.skip_ahead == kind.skip_ahead)
      return sample.get();
  }
  return nullptr;
}

ScheduledCycles SumOverGangs(const TilingTrace& trace, const GangSample& sample,
                             const Traffic& traffic, Count steps,
                             const Architecture& architecture) {
  const auto known_part = [&](double its_steps, double glb_cycles, double pairs) {
    return Ratio(its_steps, architecture.pes) + glb_cycles +
           pairs * architecture.dram_latency_cycles;
  };
  const double output_scale = OutputScale(sample, traffic);
  PerThread<GangLoader> loaders;
  std::vector<GangTime> times(sample.drawn.size());
  std::vector<double> idle(sample.drawn.size());
  ParallelRanges(times.size(), 1 + times.size() / 8, [&](size_t first, size_t last) {
    GangLoader& loader = loaders.Local(trace, architecture, output_scale);
    for (size_t i = first; i < last; ++i) {
      const GangWork& gang = sample.drawn[i];
      times[i] = TimeInParts(gang, loader, architecture);
      idle[i] = IdleDram(gang, times[i], loader.PrefetchDuring(gang), architecture);
    }
  });

  struct Term {
    double idle = 0;
    double known = 0;
  };
  std::vector<Term> terms;
  terms.reserve(sample.drawn.size());
  Term sum;
  double compute = 0;
  double its_steps = 0;
  double copied = 0;
  double held = 0;
  for (const GangWork& gang : sample.drawn) {
    const GangTime& time = times[terms.size()];
    const Term& term = terms.emplace_back(
        Term{idle[terms.size()], known_part(time.steps, time.glb, Ratio(1, gang.gangs_in_pair))});
    sum = {sum.idle + gang.weight * term.idle, sum.known + gang.weight * term.known};
    compute += gang.weight * time.compute;
    its_steps += gang.weight * time.steps;
    copied += gang.weight * time.copied_nonzeros;
    for (const Holding& holding : gang.holdings)
      held += gang.weight * static_cast<double>(holding.nonzeros);
  }

  const auto pairs = static_cast<double>(SumOfProducts(trace.a->glb, trace.b->glb, &Slab::tiles));
  const double known = known_part(static_cast<double>(steps),
                                  traffic.glb_read_bytes / architecture.glb_bytes_per_cycle, pairs);
  const double scale = Ratio(known, sum.known);
  WeightedTotal error;
  for (size_t i = 0; i < terms.size(); ++i)
    error.Add(terms[i].idle - terms[i].known * Ratio(sum.idle, sum.known), sample.drawn[i].weight);
  const double first_fetch = pairs > 0 ? architecture.dram_latency_cycles : 0;

  ScheduledCycles cycles;
  cycles.compute = compute * Ratio(steps, its_steps);
  cycles.total =
      traffic.dram_bytes() / architecture.dram_bytes_per_cycle + first_fetch + sum.idle * scale;
  cycles.gangs = {
      .strips = sample.kind.strips,
      .gangs = sample.gangs,
      .measured = sample.drawn.size(),
      .for_other_pes = sample.kind.band_rows != BandRows(architecture),
      .half_width = error.half_width() * scale,
      .copied_bytes = (traffic.glb_a.bytes - traffic.glb_a.refetched_bytes) * Ratio(copied, held)};
  return cycles;
}

}  // namespace tailors::internal::inner
