#ifndef TAILORS_MODEL_ACCURACY_H_
#define TAILORS_MODEL_ACCURACY_H_

#include <compare>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// How far an estimate of the cycles is refined.
struct Accuracy {
  // The setting `tolerance`: the half-width wanted of the 95% interval, as a share of the cycles.
  // With 0, nothing is sampled.
  double tolerance = 1;
  // The setting `work_limit`: no sample is started that is expected to take more work than this.
  // A unit of work is about a nanosecond of the estimator's own time.
  Count work_limit = 0;

  friend auto operator<=>(const Accuracy&, const Accuracy&) = default;
};

// The errors of the schedule, the outputs, the spills and the steps are independent, so they add
// as squares. These are the shares of the tolerance that each may use.
inline constexpr double kToleranceForTheSchedule = 0.9;
inline constexpr double kToleranceForACount = 0.3;

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ACCURACY_H_
