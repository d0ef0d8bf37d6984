#ifndef TAILORS_STUDY_VERIFY_H_
#define TAILORS_STUDY_VERIFY_H_

#include "tailors/study/tracer.h"

namespace tailors::internal {

// Runs each variant through the simulator, and checks its product against a plain multiplication
// and its counts against the model: a tailors.verify/1 document, whose `ok` is the verdict.
// Refuses a workload whose simulation would take more than `max_steps` buffer reads and multiplies.
absl::StatusOr<Json> Verify(Tracer& tracer, Settings settings, Count max_steps);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_VERIFY_H_
