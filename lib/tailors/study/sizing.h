#ifndef TAILORS_STUDY_SIZING_H_
#define TAILORS_STUDY_SIZING_H_

#include "tailors/study/tracer.h"

namespace tailors::internal {

// For each variant of `settings`, the smallest capacity that comes within `share` of the best time
// that any of them reaches at any capacity: a tailors.size/1 document. `level` is "glb" or "pe".
//
// Time is not monotone in the capacity, so capacities are scanned and not bisected: two to an
// octave, then in steps of 2% below the first that is good enough.
absl::StatusOr<Json> FindSmallestBuffer(Tracer& tracer, const Settings& settings,
                                        const std::string& level, double share, Count min_capacity);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_SIZING_H_
