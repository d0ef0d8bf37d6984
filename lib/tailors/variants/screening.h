#ifndef TAILORS_VARIANTS_SCREENING_H_
#define TAILORS_VARIANTS_SCREENING_H_

#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// Whether `tiles`, which are from SharedWork::TilesToScore(), may have an objective below `to_beat`
// once they are scored in full. A search asks this first, since the answer is far cheaper than that
// score.
absl::StatusOr<bool> MayBeat(SharedWork& work, TilingTrace tiles, const Settings& settings,
                             double to_beat);

// A number that the cycles are very unlikely to be below, from a small sample of the schedule. It
// is 0 if the settings model no waits, allow no sampling, or already ask for so small a sample.
absl::StatusOr<double> LikelyFloorOfCycles(SharedWork& work, const Layout& layout,
                                           const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SCREENING_H_
