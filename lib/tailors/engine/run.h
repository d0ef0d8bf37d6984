#ifndef TAILORS_ENGINE_RUN_H_
#define TAILORS_ENGINE_RUN_H_

#include "tailors/engine/result.h"
#include "tailors/variants/shared_work.h"

// The main job: workload → tilings → trace → result.
namespace tailors::internal {

// Refuses settings and variants that make no sense together, whatever the matrix.
absl::Status CheckRunnable(const Settings& settings);
// The same, and also if they do not suit this workload.
absl::Status CheckRunnable(const Settings& settings, const Workload& workload);

// Reorders the workload if the settings say so, and then tiles and traces each variant, side by
// side. A trace that is to be replayed on other hardware needs Coverage::kAnyBuffers.
absl::StatusOr<Trace> TraceVariants(SharedWork& original, const Settings& given,
                                    Coverage coverage = Coverage::kThisMachine);

// TraceVariants(), then ResultOf().
absl::StatusOr<RunResult> RunVariants(SharedWork& work, const Settings& settings);

// The same with its `timing`, and the trace that it was made from.
struct TracedRun {
  Trace trace;
  RunResult run;
};
absl::StatusOr<TracedRun> RunAndTime(SharedWork& work, const Settings& settings,
                                     double read_seconds,
                                     Coverage coverage = Coverage::kThisMachine);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_RUN_H_
