#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_

#include "tailors/base/parallel.h"
#include "tailors/dataflow/inner/time/gang_loads.h"
#include "tailors/model/refine.h"

namespace tailors::internal::inner {

// Times a run under schedule=gangs from a sample of its gangs: the time that DRAM is busy, which
// follows from the traffic, plus the time that the gangs leave it idle.
class GangTimer {
 public:
  // `steps` are those of the whole run. The other arguments must outlive this object.
  GangTimer(const TilingTrace& trace, const Traffic& traffic, Count steps,
            const Architecture& architecture);

  // Returns `level`, but forbids it to glance unless DRAM takes far longer to write the outputs
  // than the PEs take to work. A glance would otherwise be wasted.
  SampleLevel WorthTaking(SampleLevel level) const;

  // May be called from several threads.
  TimedUnit Time(const GangWork& gang);

  // The run's time from the sum of a sample of its `gangs`, which are of that `kind`.
  TimedSample Finish(const SampledTime& sum, const GangKind& kind, Count gangs) const;

  // Times each gang of a stored sample, and then calls Finish().
  TimedLevel Time(const GangSample& sample);

 private:
  double OutputCycles() const;  // DRAM's time for all outputs and spills.

  const TilingTrace& trace_;
  const Traffic& traffic_;
  Count steps_;
  const Architecture& machine_;
  Frames frames_;
  double pairs_;  // Of GLB tiles.
  bool strips_;
  PerThread<GangLoader> loaders_;
};

// Whether the trace has what SumOverGangs() needs.
bool HasGangsFor(const TilingTrace& trace, const Architecture& architecture);

// The run's time from the trace's samples, refined as far as they go. If it has none of the
// machine's own kind, those of the nearest kind give a rough time.
ScheduledCycles SumOverGangs(const TilingTrace& trace, const Traffic& traffic, Count steps,
                             const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_SCHEDULE_H_
