#ifndef TAILORS_REPORT_DASHBOARD_TILER_TIMINGS_H_
#define TAILORS_REPORT_DASHBOARD_TILER_TIMINGS_H_

#include <string>
#include <vector>

#include "tailors/base/json.h"

namespace tailors::internal {

// One tiler on one matrix, as tailors_bench measured it.
struct TilerTiming {
  std::string tiler;
  std::string shape;
  std::string matrix;
  double seconds = 0;  // The mean over any repetitions.
  double y = 0;
  double overbooking_rate = 0;
  double utilisation = 0;
  double capacity = 0;  // 0 if the document does not say.
};

// The cases "tiler/NAME/SHAPE/MATRIX" of Google Benchmark's JSON. Fails if it has none.
absl::StatusOr<std::vector<TilerTiming>> ReadTilerTimings(const Json& document);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_TILER_TIMINGS_H_
