#ifndef TAILORS_STUDY_GUIDED_H_
#define TAILORS_STUDY_GUIDED_H_

#include "tailors/study/tracer.h"

namespace tailors::internal {

// The variant `guided`: the tiling that the model scores best, of the paper's three in both shapes
// and of those without caveats (model/caveats.h) that a bounded search reaches.
absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_GUIDED_H_
