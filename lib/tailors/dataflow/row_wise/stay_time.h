#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_

#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/model/refine.h"

namespace tailors::internal::row_wise {

// Times a run from a sample of its stays: the time that DRAM is busy, which follows from the
// traffic, plus the time that the stays leave it idle.
class StayTimer {
 public:
  // All the arguments must outlive this object.
  StayTimer(const WorkloadFacts& workload, const TilingTrace& trace, const Stays& stays,
            const Traffic& traffic, const Architecture& machine)
      : workload_(workload), trace_(trace), stays_(stays), traffic_(traffic), machine_(machine) {}

  TimedUnit Time(const MeasuredStay& stay) const;

  // The run's time from the times of a sample's stays.
  TimedSample Finish(std::span<const TimedUnit> stays) const;

  // Times each stay of a stored sample, and then calls Finish().
  TimedLevel Time(const StaySample& sample) const;

 private:
  const WorkloadFacts& workload_;
  const TilingTrace& trace_;
  const Stays& stays_;
  const Traffic& traffic_;
  const Architecture& machine_;
};

// The run's time from the trace's samples, refined as far as they go. Nothing if it has none.
std::optional<ScheduledCycles> SumOverStays(const WorkloadFacts& workload, const TilingTrace& trace,
                                            const Traffic& traffic, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_TIME_H_
