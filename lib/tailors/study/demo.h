#ifndef TAILORS_STUDY_DEMO_H_
#define TAILORS_STUDY_DEMO_H_

#include <vector>

#include "tailors/engine/result.h"

namespace tailors::internal {

struct DemoResult {
  std::vector<RunResult> runs;
};

// The defaults, with buffers so small that the demo's matrices need tiling.
Settings DemoSettings();

// Runs a synthetic graph, a uniform matrix and a road network.
absl::StatusOr<DemoResult> RunDemo(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DEMO_H_
