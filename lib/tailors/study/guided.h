#ifndef TAILORS_STUDY_GUIDED_H_
#define TAILORS_STUDY_GUIDED_H_

#include "tailors/study/tracer.h"

namespace tailors {

// Whether the model can be believed on a tiling. It counts the two levels independently, spreads
// multiplies over all PEs, and keeps partial outputs on chip for free, so it flatters tilings that
// overbook without limit or that hold more partial outputs than there is room for.
bool IsCredible(const WorkloadFacts& workload, const TilingTrace& trace,
                const Architecture& architecture);

// The variant `guided`: the tiling that the model scores best, of the paper's three in both shapes
// and of the credible ones that a bounded search reaches.
absl::StatusOr<Tracer::Choice> ChooseGuided(Tracer& tracer, const Settings& settings);

}  // namespace tailors

#endif  // TAILORS_STUDY_GUIDED_H_
