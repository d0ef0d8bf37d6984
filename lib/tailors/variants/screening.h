#ifndef TAILORS_VARIANTS_SCREENING_H_
#define TAILORS_VARIANTS_SCREENING_H_

#include <optional>

#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// Whether `tiles`, which are from SharedWork::Tiles(), may have an objective below `to_beat` once
// they are scored in full. A search asks this first, since the answer is far cheaper than that
// score.
absl::StatusOr<bool> MayBeat(SharedWork& work, TilingTrace tiles, const Settings& settings,
                             double to_beat);

// Cycles that those in full are all but sure to lie between, from a small sample of the schedule.
// Nothing, if the settings leave no sample to shrink.
struct CycleRange {
  double least = 0;
  double most = 0;
};
absl::StatusOr<std::optional<CycleRange>> LikelyCycles(SharedWork& work, const Layout& layout,
                                                       const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SCREENING_H_
