// Puts designs on one machine, so that only their mechanisms differ.
#ifndef TAILORS_STUDY_DESIGNS_EQUAL_TERMS_H_
#define TAILORS_STUDY_DESIGNS_EQUAL_TERMS_H_

#include <span>
#include <vector>

#include "tailors/study/designs/design.h"

namespace tailors::internal {

// The common machine before the user's settings: 2 MB of SRAM, 64 PEs, 128 GB/s and fp32. Unlike
// the default machine, it charges for bursts, a cache's tags and DRT's metadata.
Settings CommonMachine();

// Fails if giving this setting to all the designs would put them on unequal terms, or would turn
// one design into another. `is_swept` says that the setting is an axis of a grid.
absl::Status CheckCommonSetting(const Assignment& assignment, bool is_swept);

// The settings of each run of `design` on the machine `common`. An inner product has two runs: one
// under skip-ahead, and then one under free intersection. `given` are the settings that the user
// gave or swept, which override the design's own. With intersection=ideal among them, there is only
// the second run.
absl::StatusOr<std::vector<Settings>> RunsOf(const Design& design, const Settings& common,
                                             std::span<const Assignment> given);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_EQUAL_TERMS_H_
