// Each drawn gang is timed (gang_time.h), and gives the time for which it leaves DRAM idle.
// model/sampled_time.h scales that to the whole run.
#include "tailors/dataflow/inner/time/gang_schedule.h"

#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/intersections/intersections.h"

namespace tailors::internal::inner {
namespace {

// Times a gang. One that was measured for more PEs than this machine has is timed as several gangs.
GangTime TimeInParts(const GangWork& gang, Half half, GangLoader& loader,
                     const Architecture& architecture) {
  GangTime sum;
  const Count holdings = gang.holdings.size();
  for (Count first = 0; first < holdings; first += GangTiles(architecture)) {
    const Span part{static_cast<Index>(first),
                    static_cast<Index>(std::min(holdings, first + GangTiles(architecture)))};
    sum += TimeOfGang(loader.LoadOf(gang, part, half), architecture);
  }
  return sum;
}

// The sizes of some gangs, or of the whole run. `outputs` is DRAM's time for those that are written
// while a gang runs.
struct GangSizes {
  Sizes On(const Architecture& machine) const {
    return {steps,
            glb_cycles + gangs * machine.glb_latency_cycles + pairs * machine.dram_latency_cycles,
            {gangs, pairs, refetched, outputs}};
  }

  double steps = 0;
  double glb_cycles = 0;
  double gangs = 0;
  double pairs = 0;  // Of GLB tiles.
  double refetched = 0;
  double outputs = 0;
};

// Runs may cut a row of A between two gangs, and then both count its outputs.
bool CountsOutputsOnce(const TilingTrace& trace) {
  return !std::holds_alternative<Runs>(trace.a->cut);
}

bool LeavesOutColumns(const GangWork& gang) {
  return std::ranges::any_of(gang.columns,
                             [](const GangColumn& column) { return column.half != Half::kBoth; });
}

bool HasNoisySteps(const GangWork& gang) {
  return std::ranges::any_of(gang.blocks, [](const GangBlock& block) { return block.noise != 0; });
}

// What one gang adds to the run. DRAM uses its idle time to fetch the next pair of GLB tiles, and
// that pair begins one round trip after the last of them is asked for. The gangs of a pair share
// this fetch and this wait. The pair's other gangs that have work are taken to be like this one.
// Under a bitmap that is too rough: a nearly empty PE tile takes as long to fetch as a full one,
// but hides far less. There each gang's share is that of its nonzeros. The outputs that are written
// `between` the pair's gangs hide some of the wait too.
UnitTime UnitTimeOf(const GangWork& gang, const GangTime& time, Half half, double between,
                    const GangLoader& loader, const Architecture& architecture) {
  const auto [cycles, dram, outputs, prefetched] = time.by_half[static_cast<size_t>(half)];
  const Prefetch prefetch = loader.PrefetchDuring(gang);
  const auto gangs = static_cast<double>(gang.gangs_in_pair);
  Count held = 0;
  for (const Holding& holding : gang.holdings) held += holding.nonzeros;
  const double others =
      cycles > 0 && held > 0 && architecture.FormatOf(Role::kA) == RowStorage::kBitmap
          ? Ratio(gang.a_tile.load.occupancy, held) - 1
          : std::max(0.0, gang.gangs_with_work - (cycles > 0 ? 1 : 0));
  const double idle = std::max(0.0, cycles - dram);
  const double early = prefetch.Early(idle * (1 + others)) / (1 + others);
  const double of_others = others * (cycles > 0 ? cycles : architecture.glb_latency_cycles);
  const double wait = prefetch.Wait(cycles + of_others + between - prefetched,
                                    cycles > 0 ? idle * (1 + others) : of_others,
                                    architecture.dram_latency_cycles) /
                      gangs;
  const GangSizes sizes{
      time.steps, time.glb,       1,
      1 / gangs,  time.refetched, CountsOutputsOnce(loader.trace()) ? outputs : 0};
  UnitTime unit{.idle = IdleTime::Of(idle - early + wait, time.compute, sizes.On(architecture)),
                .compute = time.compute,
                .waits = time.waits,
                .dram_hidden = dram + early,
                .outputs = outputs,
                .dram_start = wait,
                .glb_start = held > 0 ? architecture.glb_latency_cycles : 0,
                .held = static_cast<double>(held),
                .copied = time.copied_nonzeros};
  unit.waits.dram += wait;
  return unit;
}

// About the longest that the PEs can wait for so many nonzeros of B because their buffers hold only
// a few columns at a time.
double WaitsForRoom(double nonzeros, bool from_dram, const Architecture& machine) {
  return Ratio(nonzeros, machine.capacities.pe_b) *
         (machine.glb_latency_cycles + (from_dram ? machine.dram_latency_cycles : 0));
}

// A glance knows the transfers exactly, but the steps and outputs only roughly. It also misses most
// blocks that have few steps, and so the room that their columns take up in the PEs.
void SetErrorOfAGlance(const GangWork& gang, const GangTime& time, const Architecture& machine,
                       TimedUnit& unit) {
  constexpr double kShareOfMoving = 0.1;
  constexpr double kShareOfCompute =
      0.03;  // The PEs' work may overlap DRAM's less than it seems to.
  double sent = 0;
  for (const GangColumn& column : gang.columns)
    sent += column.weight * static_cast<double>(column.nonzeros);
  const double waits =
      WaitsForRoom(sent, gang.b_tile.load.occupancy > machine.capacities.glb_b, machine);
  const double hiding =
      time.by_half[static_cast<size_t>(Half::kBoth)].dram - time.compute - time.glb;
  unit.glance_floor =
      kShareOfMoving * unit.time.idle.for_moving + std::clamp(waits - hiding, 0.0, waits);
  unit.glance_error = unit.glance_floor + unit.time.idle.for_steps + kShareOfCompute * time.compute;
}

// The kind of the trace's samples that is nearest to the machine's own.
std::optional<GangKind> NearestKind(const TilingTrace& trace, const Architecture& architecture) {
  const GangKind own = KindOf(trace, architecture);
  const auto distance = [&](const GangKind& kind) {
    return std::abs(std::log(Ratio(kind.band_rows, own.band_rows))) +
           std::abs(std::log(Ratio(kind.most_holdings, own.most_holdings)));
  };
  std::optional<GangKind> nearest;
  for (const auto& sample : CountsOf(trace).samples) {
    if (sample->kind.strips == own.strips && sample->kind.skip_ahead == own.skip_ahead &&
        (!nearest || distance(sample->kind) < distance(*nearest)))
      nearest = sample->kind;
  }
  return nearest;
}

}  // namespace

GangTimer::GangTimer(const TilingTrace& trace, const Traffic& traffic, Count steps,
                     const Architecture& architecture)
    : trace_(trace),
      traffic_(traffic),
      steps_(steps),
      machine_(architecture),
      frames_(trace, StorageOf(architecture)),
      pairs_(static_cast<double>(SumOfProducts(trace.a->glb, trace.b->glb, &Slab::tiles))),
      strips_(KindOf(trace, architecture).strips) {}

double GangTimer::OutputCycles() const {
  return (traffic_.z_bytes + traffic_.spilled_bytes) / machine_.dram_bytes_per_cycle;
}

SampleLevel GangTimer::WorthTaking(SampleLevel level) const {
  constexpr double kMostOfDram = 0.25;
  const double sent = traffic_.glb_read_bytes / StorageOf(machine_).b.nonzero_bytes();
  const double others =
      std::max(Ratio(steps_, machine_.pes), 2 * WaitsForRoom(sent, false, machine_));
  level.may_glance = level.may_glance && others <= kMostOfDram * OutputCycles();
  return level;
}

TimedUnit GangTimer::Time(const GangWork& gang) {
  GangLoader& loader = loaders_.Local(trace_, frames_, strips_, machine_);
  const GangTime whole = TimeInParts(gang, Half::kBoth, loader, machine_);
  // With single tiles, a pair's own outputs are not counted. So half of the run's outputs are
  // shared among the pairs by their steps, and half equally. Real outputs are uneven, so they hide
  // only kHiding of what that mean would.
  const double share =
      Ratio(whole.steps * static_cast<double>(gang.gangs_in_pair), steps_) + Ratio(1, pairs_);
  constexpr double kHiding = 0.6;
  const double between = strips_ ? 0 : kHiding * OutputCycles() * share / 2;
  TimedUnit unit{gang.weight, UnitTimeOf(gang, whole, Half::kBoth, between, loader, machine_)};
  if (gang.glanced && machine_.intersection == Intersection::kSkipAhead) {
    // Only the outputs are from a glance. They come in lumps, so any wait for them may be spurious.
    unit.bias_bound = whole.waits.output_room;
  } else if (gang.glanced) {
    SetErrorOfAGlance(gang, whole, machine_, unit);
  }
  if (!gang.sampled_within) return unit;
  // The halves are timed anew only if they differ in columns or steps. If only their outputs
  // differ, `whole` already has the time of each.
  const bool time_again = LeavesOutColumns(gang) || HasNoisySteps(gang);
  unit.only_noise =
      time_again && !LeavesOutColumns(gang) && machine_.intersection == Intersection::kSkipAhead;
  const auto idle_in = [&](Half half) {
    const GangTime time = time_again ? TimeInParts(gang, half, loader, machine_) : whole;
    return UnitTimeOf(gang, time, half, between, loader, machine_).idle;
  };
  unit.halves = {idle_in(Half::kFirst), idle_in(Half::kSecond)};
  return unit;
}

TimedSample GangTimer::Finish(const SampledTime& sum, const GangKind& kind, Count gangs) const {
  const double outputs = OutputCycles();
  const GangSizes sizes{static_cast<double>(steps_),
                        traffic_.glb_read_bytes / machine_.glb_bytes_per_cycle,
                        static_cast<double>(gangs),
                        pairs_,
                        static_cast<double>(traffic_.glb_a.refetched + traffic_.glb_b.refetched),
                        kind.strips && CountsOutputsOnce(trace_) ? outputs : 0};
  return sum.Finish({.sizes = sizes.On(machine_),
                     .dram = traffic_.dram_bytes() / machine_.dram_bytes_per_cycle,
                     .first_fetch = pairs_ > 0 ? machine_.dram_latency_cycles : 0,
                     .pes = static_cast<double>(machine_.pes),
                     .outputs_between = kind.strips ? 0 : outputs,
                     .outputs_within = kind.strips ? outputs : 0,
                     .bytes_held = traffic_.glb_a.bytes - traffic_.glb_a.refetched_bytes},
                    {.whole_rows = kind.strips,
                     .units = gangs,
                     .for_other_pes = kind != KindOf(trace_, machine_)});
}

TimedLevel GangTimer::Time(const GangSample& sample) {
  std::vector<TimedUnit> units(sample.drawn.size());
  ParallelRanges(units.size(), 1 + units.size() / 64, [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) units[i] = Time(sample.drawn[i]);
  });
  SampledTime sum;
  for (const TimedUnit& unit : units) sum.Add(unit);
  return {sample.level, sample.work, Finish(sum, sample.kind, sample.gangs)};
}

bool HasGangsFor(const TilingTrace& trace, const Architecture& architecture) {
  return CountsOf(trace).timed || NearestKind(trace, architecture);
}

ScheduledCycles SumOverGangs(const TilingTrace& trace, const Traffic& traffic, Count steps,
                             const Architecture& architecture) {
  const Counts& counts = CountsOf(trace);
  if (counts.timed) return counts.timed->cycles;
  const GangKind kind = NearestKind(trace, architecture).value_or(GangKind());
  GangTimer timer(trace, traffic, steps, architecture);
  ScheduledCycles cycles = Refine(counts.accuracy, [&](SampleLevel level) {
    return timer.Time(
        *SampleOfLevel(counts.samples, timer.WorthTaking(level),
                       [&](const GangSample& sample) { return sample.kind == kind; }));
  });
  if (!counts.may_hold_back || kind != KindOf(trace, architecture))
    WidenAsRough(traffic.dram_bytes() / architecture.dram_bytes_per_cycle,
                 counts.may_hold_back ? kErrorForOtherPes : kErrorOfOldSamples, cycles);
  return cycles;
}

}  // namespace tailors::internal::inner
