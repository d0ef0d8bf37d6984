#include "tailors/dataflow/row_wise/refinement.h"

#include <map>

#include "tailors/dataflow/evaluate.h"
#include "tailors/dataflow/row_wise/stay_sampler.h"
#include "tailors/dataflow/row_wise/stay_time.h"
#include "tailors/dataflow/row_wise/tiles_in_matrix.h"
#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/dataflow/shared_sample.h"

namespace tailors::internal::row_wise {
namespace {

Count SizeOf(const MeasuredStay& stay) {
  return SizeInTiles(std::span(&stay, 1), stay.batches, stay.rows, stay.long_rows);
}

// Times each stay as it is measured. The sample keeps the stays that `room` has space for.
std::pair<TimedLevel, StaySample> Measure(const StaySampler& sampler, SampleLevel level,
                                          const StayTimer& timer, SampleRoom& room) {
  StaySample sample{level, 0, {}};
  std::vector<TimedUnit> times;
  sample.work = sampler.Measure(
      level,
      [&](size_t size) {
        times.resize(size);
        sample.drawn.resize(size);
      },
      [&](size_t i, const MeasuredStay& stay) {
        times[i] = timer.Time(stay);
        if (room.Take(SizeOf(stay))) sample.drawn[i] = stay;  // Copied, to drop spare capacity.
      });
  const TimedLevel timed{level, sample.work, timer.Finish(times)};
  return {timed, std::move(sample)};
}

}  // namespace

absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                          const WorkloadFacts& workload) {
  const Architecture& machine = request.machine;
  const CountPlan& plan = request.plan;
  if (plan.coverage != Coverage::kAnyBuffers && !ModelsWaits(machine)) return request.tiles.counts;
  auto counts = std::make_shared<Counts>(CountsOf(request.tiles));
  counts->accuracy = plan.accuracy;
  const std::shared_ptr<const StaySums> sums = SumsOf(request.tiles, machine);
  const Traffic traffic = CountTraffic(workload, request.tiles, *sums, machine);
  TAILORS_RETURN_IF_ERROR(CheckTrafficLimit(traffic));

  const TilesInMatrix matrix(request.counter, request.tiles);
  const Stays stays(request.tiles, matrix, machine, sums.get());
  const StaySampler sampler(request.counter, request.tiles, matrix, *sums, plan.budget,
                            machine.merge_ways);
  const auto key_of = [&](SampleLevel level) {
    return std::tuple(plan.budget, level, machine.merge_ways,
                      counts->merged_by_row->sampled() ? plan.outputs : CountOptions());
  };
  const auto sample_of = [&](SampleLevel level) {
    return request.Remember(key_of(level), [&] {
      StaySample sample = sampler.Sample(level);
      for (const MeasuredStay& stay : sample.drawn) request.cache.AddSize(SizeOf(stay));
      return Share(std::move(sample));
    });
  };
  if (plan.coverage == Coverage::kAnyBuffers) {
    std::map<SampleLevel, std::shared_ptr<const StaySample>> by_level;
    VisitLevelsToStore(
        plan.accuracy, ModelsWaits(machine), machine,
        [&](SampleLevel level, const Architecture& timed) {
          by_level[level] = sample_of(level);
          return StayTimer(workload, request.tiles, stays, traffic, timed).Time(*by_level[level]);
        });
    for (const auto& [level, sample] : by_level) counts->samples.push_back(sample);
  } else if (plan.KeepsSamples()) {
    counts->samples = {sample_of({})};
  } else {
    const StayTimer timer(workload, request.tiles, stays, traffic, machine);
    counts->timed = Refine(plan.accuracy, [&](SampleLevel level) {
      return TimeSharedSample(
          request, key_of(level),
          [&](SampleRoom& room) { return Measure(sampler, level, timer, room); },
          [&](const StaySample& sample) { return timer.Time(sample); });
    });
  }
  return counts;
}

}  // namespace tailors::internal::row_wise
