// A phase that multiplies is timed by chunk_timer.h, and the phase that only merges by
// merge_timer.h. Their timelines then give the time for which DRAM is idle. The whole run
// is one unit of model/sampled_time.h, which makes an interval from the halves of the sample of Z.
#include "tailors/dataflow/outer/phase_time.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/outer/merge_timer.h"
#include "tailors/dataflow/outer/traffic.h"

namespace tailors::internal::outer {
namespace {

constexpr size_t kBothHalves = 2;

double Real(Count count) { return static_cast<double>(count); }

Count ChunksOf(const Phase& phase, const Architecture& machine) {
  Wide steps = 0;
  for (const Batch& batch : phase.batches) steps += Wide{batch.multiplies} + batch.read_back;
  return Saturated(steps) / StepsOfAChunk(machine);
}

// The shortest phases have their chunks followed one by one, as far as that stays quick. This is
// the most chunks that such a phase has.
Count MostChunksFollowed(const Phases& phases, const Architecture& machine) {
  constexpr Count kInOnePhase = 16'384;
  constexpr Count kInAll = 65'536;
  Count most = 64;
  std::vector<Count> chunks;
  chunks.reserve(phases.all.size());
  for (const Phase& phase : phases.all) chunks.push_back(ChunksOf(phase, machine));
  std::ranges::sort(chunks);
  Count followed = 0;
  for (const Count count : chunks) {
    followed += count;
    if (count > kInOnePhase || followed > kInAll) break;
    most = std::max(most, count);
  }
  return most;
}

// The share of a batch's chunks that read no partial row. A chunk reads none if its first step is a
// multiply, and no partial row begins in the rest. Where those begin is not known, so it is taken
// to be at random.
double ShareWithoutPartialRows(const Batch& batch, Count chunk) {
  return Ratio(batch.multiplies, batch.steps()) *
         std::exp(-Ratio(Real(batch.partial_rows) * Real(chunk - 1), batch.multiplies));
}

}  // namespace

PhaseTimer::PhaseTimer(const WorkloadFacts& workload, const Counts& counts, const Traffic& traffic,
                       const Architecture& machine)
    : workload_(workload),
      phases_(*counts.phases),
      traffic_(traffic),
      machine_(machine),
      z_(StorageOf(machine).z),
      b_(GatheredOn(workload, counts, machine)),
      most_chunks_followed_(MostChunksFollowed(phases_, machine)) {
  constexpr size_t kPhasesInATask = 64;
  std::vector<UnitTime> sums(CeilDiv(phases_.all.size() - 1, kPhasesInATask));
  ParallelRanges(phases_.all.size() - 1, kPhasesInATask, [&](size_t first, size_t last) {
    for (size_t place = first; place < last; ++place) {
      const Phase& phase = phases_.all[place];
      std::vector<Outputs> outputs;
      for (const Batch& batch : phase.batches) {
        const double bytes =
            z_.OfPartials(batch.written) +
            BytesOfPointers(phase.kind == PhaseKind::kMultiply ? batch.reads : 0, z_);
        outputs.push_back({Real(batch.written), bytes / machine.dram_bytes_per_cycle});
      }
      sums[first / kPhasesInATask].Add(TimePhase(place, outputs)[kBothHalves], 1);
    }
  });
  for (const UnitTime& sum : sums) before_the_last_.Add(sum, 1);
}

// The sample, and each half of it, is scaled to the outputs that the whole run is known to have.
std::vector<PhaseTimer::Outputs> PhaseTimer::OutputsOf(const OutputSample& sample) const {
  double all = 0;
  double noise = 0;
  for (const OutputSample::Share& share : sample.by_batch) {
    all += Real(share.outputs);
    noise += static_cast<double>(share.noise);
  }
  const double known = Real(workload_.output_nonzeros.value);
  const double each = z_.OfOutputs(1) / machine_.dram_bytes_per_cycle;
  std::vector<Outputs> outputs;
  for (const OutputSample::Share& share : sample.by_batch) {
    const auto in_half = [&](double sign) {
      return known * Ratio(Real(share.outputs) + sign * static_cast<double>(share.noise),
                           all + sign * noise);
    };
    outputs.push_back({in_half(0), each * in_half(0), each * (in_half(1) - in_half(-1)) / 2});
  }
  return outputs;
}

std::vector<ChunkedBatch> PhaseTimer::ChunkedLoad(size_t place,
                                                  std::span<const Outputs> outputs) const {
  const double a_bytes = Ratio(traffic_.dram_a.bytes, traffic_.dram_a.nonzeros);
  const double b_bytes = b_->traffic.BytesPerMiss();
  std::vector<ChunkedBatch> load;
  for (size_t i = 0; i < outputs.size(); ++i) {
    const Batch& batch = phases_.all[place].batches[i];
    const GatheredB::OfBatch& b = b_->by_phase[place][i];
    load.push_back(
        {.steps = Real(batch.steps()),
         .a_nonzeros = Real(batch.a_nonzeros),
         .fetched = Real(b.missed + batch.read_back),
         .with_a = std::min(1.0, Ratio(b.near_reads, batch.steps(), 1)),
         .with_misses = 1 - (1 - std::min(1.0, Ratio(b.near_misses, batch.multiplies))) *
                                ShareWithoutPartialRows(batch, StepsOfAChunk(machine_)),
         .a_bytes = a_bytes * Real(batch.a_nonzeros),
         .fetched_bytes = b_bytes * Real(b.missed) + z_.OfPartials(batch.read_back),
         .port_bytes = Real(b.words) * EnergyTable::kGlbWordBytes + z_.OfPartials(batch.read_back),
         .outputs = outputs[i].cycles,
         .output_noise = outputs[i].noise});
  }
  return load;
}

RowLoad PhaseTimer::LoadOfMerging(std::span<const Outputs> outputs, double room_cycles) const {
  RowLoad load;
  load.output_room_cycles = room_cycles;
  load.a_bytes = BytesOfPointers(1, z_);
  load.b_bytes = z_.OfPartials(1) + Ratio(traffic_.padding_of_spills, workload_.multiplies);
  Count end = 0;
  for (size_t i = 0; i < outputs.size(); ++i) {
    const Batch& batch = phases_.all.back().batches[i];
    load.batches.push_back({end += batch.rows, z_.OfPartials(1) / machine_.glb_bytes_per_cycle,
                            Ratio(outputs[i].cycles, batch.steps()),
                            Ratio(outputs[i].noise, batch.steps())});
  }
  return load;
}

PhaseTimer::ByHalf PhaseTimer::TimePhase(size_t place, std::span<const Outputs> outputs) const {
  const PhaseKind kind = phases_.all[place].kind;
  const Architecture machine = MachineOf(kind, machine_);
  Outputs all;
  for (const Outputs& more : outputs)
    all = {all.count + more.count, all.cycles + more.cycles, all.noise + std::abs(more.noise)};
  const double room_cycles = Real(machine.OutputCapacity()) * Ratio(all.cycles, all.count);

  const auto time_chunks =
      ChunksOf(phases_.all[place], machine) <= most_chunks_followed_ ? FollowChunks : TimeAsAFluid;
  const TimedRows timed =
      kind == PhaseKind::kMerge
          ? TimeMerging(phases_.merged_rows, LoadOfMerging(outputs, room_cycles), machine)
          : time_chunks(ChunkedLoad(place, outputs), room_cycles, machine);
  const auto time = [&](Half half) {
    const auto [cycles, total, waits, prefetched] =
        timed.timeline.Stretch(timed.slack, Real(machine.pes), half, 0);
    const double busy = total.reads + total.outputs;
    const double idle = std::max(0.0, cycles - busy);
    const Sizes sizes{total.working,
                      machine.dram_latency_cycles + machine.glb_latency_cycles + total.glb};
    UnitTime unit{.idle = IdleTime::Of(idle, timed.compute, sizes),
                  .compute = timed.compute,
                  .waits = waits,
                  .dram_hidden = busy,
                  .dram_start = std::min(2 * machine.dram_latency_cycles, idle),
                  .glb_start = 2 * machine.glb_latency_cycles};
    // The PEs that cannot merge wait for those that do.
    unit.waits.other_pes += total.working * (1 / Real(machine.pes) - 1 / Real(machine_.pes));
    return unit;
  };
  const UnitTime whole = time(Half::kBoth);
  if (all.noise == 0) return {whole, whole, whole};
  return {time(Half::kFirst), time(Half::kSecond), whole};
}

TimedLevel PhaseTimer::Time(const OutputSample& sample) const {
  ByHalf run = TimePhase(phases_.all.size() - 1, OutputsOf(sample));
  for (UnitTime& half : run) half.Add(before_the_last_, 1);
  TimedUnit unit{1, run[kBothHalves]};
  if (!sample.exact) unit.halves = {run[0].idle, run[1].idle};
  SampledTime sum;
  sum.Add(unit);
  const bool loads_ahead = b_->traffic.dram_b.nonzeros > b_->traffic.on_demand;
  TimedSample timed = sum.Finish({.sizes = unit.time.idle.sizes,
                                  .dram = traffic_.dram_bytes() / machine_.dram_bytes_per_cycle,
                                  .first_fetch = loads_ahead ? machine_.dram_latency_cycles : 0,
                                  .pes = Real(machine_.pes)},
                                 {.whole_rows = true, .units = 1});
  if (std::optional<ScheduleFigures>& figures = timed.cycles.figures)
    figures->units = figures->measured_units = phases_.all.size();
  return {sample.level, sample.work, timed};
}

std::optional<ScheduledCycles> SumOverPhases(const WorkloadFacts& workload,
                                             const TilingTrace& trace, const Traffic& traffic,
                                             const Architecture& machine) {
  const Counts& counts = CountsOf(trace);
  if (counts.samples.empty()) return counts.timed;
  const PhaseTimer timer(workload, counts, traffic, machine);
  return Refine(counts.accuracy, [&](SampleLevel level) {
    return timer.Time(
        *SampleOfLevel(counts.samples, level, [](const OutputSample&) { return true; }));
  });
}

}  // namespace tailors::internal::outer
