#ifndef TAILORS_VARIANTS_SCREENING_H_
#define TAILORS_VARIANTS_SCREENING_H_

#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// Whether `tiles`, which are from SharedWork::Tiles(), may have an objective below `to_beat` once
// they are scored in full. A search asks this first, since the answer is far cheaper than that
// score.
absl::StatusOr<bool> MayBeat(SharedWork& work, TilingTrace tiles, const Settings& settings,
                             double to_beat);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SCREENING_H_
