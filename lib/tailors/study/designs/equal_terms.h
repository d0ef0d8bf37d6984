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

// Fails if the setting would make the designs' terms unequal, or would turn one design into
// another. It `is_swept` if it is an axis of a grid.
absl::Status CheckCommonSetting(const Assignment& assignment, bool is_swept);

// The runs of `design` on the machine `common`. An inner product has two: under skip-ahead, and
// then under free intersection. `given` are the settings that the user gave or swept. They hold for
// every design, and with intersection=ideal among them there is only the second run.
absl::StatusOr<std::vector<Settings>> RunsOf(const Design& design, const Settings& common,
                                             std::span<const Assignment> given);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_EQUAL_TERMS_H_
