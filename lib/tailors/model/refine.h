// Decides how large a sample of the schedule must be for the cycles to be within the tolerance.
#ifndef TAILORS_MODEL_REFINE_H_
#define TAILORS_MODEL_REFINE_H_

#include "absl/functional/function_ref.h"
#include "tailors/model/accuracy.h"
#include "tailors/model/sample_pool.h"

namespace tailors::internal {

// Times further samples, until the interval is as tight as `accuracy` asks or the next sample would
// pass its work limit. time(level) may answer with a sample of another level, as a trace does that
// lacks the one asked for.
ScheduledCycles Refine(const Accuracy& accuracy, absl::FunctionRef<TimedLevel(SampleLevel)> time);

// Of the stored samples for which suits(sample) holds, the first that covers `level`, or else the
// one that took most work. Null if none suits. They must be in rising order of level.
template <typename Samples, typename Suits>
auto SampleOfLevel(const Samples& samples, SampleLevel level, Suits suits) {
  decltype(samples[0].get()) largest = nullptr;
  for (const auto& sample : samples) {
    if (!suits(*sample)) continue;
    if (sample->level.Covers(level)) return sample.get();
    if (largest == nullptr || sample->work >= largest->work) largest = sample.get();
  }
  return largest;
}

// Calls time(level, machine) for each level that a trace should keep. If the samples are `needed`
// for `machine` itself, those are all the levels that Refine() asks for. So that replays on other
// hardware are accurate too, it goes on with those that ample DRAM bandwidth would ask for, as far
// as they are small.
void VisitLevelsToStore(const Accuracy& accuracy, bool needed, const Architecture& machine,
                        absl::FunctionRef<TimedLevel(SampleLevel, const Architecture&)> time);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_REFINE_H_
