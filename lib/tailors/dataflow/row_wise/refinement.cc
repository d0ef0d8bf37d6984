#include "tailors/dataflow/row_wise/refinement.h"

#include <map>

#include "tailors/dataflow/evaluate.h"
#include "tailors/dataflow/row_wise/stay_sampler.h"
#include "tailors/dataflow/row_wise/stay_time.h"
#include "tailors/dataflow/row_wise/traffic.h"

namespace tailors::internal::row_wise {

absl::StatusOr<SharedCounts> RefineCounts(const CountRequest& request,
                                          const WorkloadFacts& workload) {
  const Architecture& machine = request.machine;
  const CountPlan& plan = request.plan;
  if (plan.coverage != Coverage::kAnyBuffers && !ModelsWaits(machine)) return request.tiles.counts;
  auto counts = std::make_shared<Counts>(CountsOf(request.tiles));
  counts->accuracy = plan.accuracy;
  const Traffic traffic = CountTraffic(workload, request.tiles, machine);
  TAILORS_RETURN_IF_ERROR(CheckTrafficLimit(traffic));

  const Count b_bytes = StorageOf(machine).b.nonzero_bytes();
  const StaySampler sampler(request.counter, request.tiles, *counts->gathers, b_bytes, plan.budget);
  const auto sample_of = [&](SampleLevel level) {
    return request.Remember(std::tuple(b_bytes, plan.budget, level), [&] {
      StaySample sample = sampler.Sample(level);
      for (const MeasuredStay& stay : sample.drawn) request.cache.AddSize(stay.rows.size() / 2);
      return Share(std::move(sample));
    });
  };
  if (plan.coverage == Coverage::kAnyBuffers) {
    std::map<SampleLevel, std::shared_ptr<const StaySample>> by_level;
    VisitLevelsToStore(
        plan.accuracy, ModelsWaits(machine), machine,
        [&](SampleLevel level, const Architecture& timed) {
          by_level[level] = sample_of(level);
          return StayTimer(workload, request.tiles, traffic, timed).Time(*by_level[level]);
        });
    for (const auto& [level, sample] : by_level) counts->samples.push_back(sample);
  } else if (plan.KeepsSamples()) {
    counts->samples = {sample_of({})};
  } else {
    const StayTimer timer(workload, request.tiles, traffic, machine);
    counts->timed = Refine(plan.accuracy, [&](SampleLevel level) {
      if (plan.budget.IsSmall(level)) return timer.Time(*sample_of(level));
      std::vector<TimedUnit> stays;
      const double work = sampler.Measure(
          level, [&](size_t size) { stays.resize(size); },
          [&](size_t i, const MeasuredStay& stay) { stays[i] = timer.Time(stay); });
      return TimedLevel{level, work, timer.Finish(stays)};
    });
  }
  return counts;
}

}  // namespace tailors::internal::row_wise
