#ifndef TAILORS_VARIANTS_SCREENING_H_
#define TAILORS_VARIANTS_SCREENING_H_

#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// Whether `tiles`, which are from SharedWork::Tiles(), may have an objective below `to_beat` once
// they are scored in full. A search asks this first, since the answer is far cheaper than that
// score.
absl::StatusOr<bool> MayBeat(SharedWork& work, TilingTrace tiles, const Settings& settings,
                             double to_beat);

// What the cycles in full are all but sure to be above, from a small sample of the schedule. It is
// 0 if the settings leave no sample to shrink.
absl::StatusOr<double> LikelyFloorOfCycles(SharedWork& work, const Layout& layout,
                                           const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SCREENING_H_
