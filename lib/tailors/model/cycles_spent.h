#ifndef TAILORS_MODEL_CYCLES_SPENT_H_
#define TAILORS_MODEL_CYCLES_SPENT_H_

#include <array>

#include "tailors/base/numbers.h"
#include "tailors/model/waits.h"

namespace tailors::internal {

// One of the things that a PE spends its time on.
struct Activity {
  const char* key;    // In JSON and CSV.
  const char* title;  // Of its column in a table.
  const char* words;  // In a sentence.
};

inline constexpr std::array<Activity, 7> kActivities = {{
    {"multiplying", "multiplying", "multiplying"},
    {"intersecting", "intersecting", "intersecting"},
    {"merging", "merging", "merging partial outputs"},
    {"waiting_for_dram", "for DRAM", "waiting for DRAM"},
    {"waiting_for_glb", "for the GLB", "waiting for the GLB"},
    {"waiting_for_other_pes", "for other PEs", "waiting for other PEs"},
    {"waiting_for_output_room", "for output room", "waiting for room for outputs"},
}};

// The time of the average PE, in whole cycles that add up to those of the run.
struct CyclesSpent {
  // Places in kActivities.
  enum Part : size_t { kMultiplying, kIntersecting, kMerging, kDram, kGlb, kOtherPes, kOutputRoom };

  // Divides the run's `cycles` among the activities. `multiplies` and `steps` are those of the
  // average PE, and the steps include the multiplies. The other steps count as merging if `merge`
  // is set, and otherwise as intersecting. The remaining time is divided in the proportions of
  // `waits`.
  static CyclesSpent Of(Count cycles, double multiplies, double steps, const Waits& waits,
                        bool merge = false);

  std::array<Count, kActivities.size()> parts{};
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_CYCLES_SPENT_H_
