#ifndef TAILORS_STUDY_POSITION_SPACE_H_
#define TAILORS_STUDY_POSITION_SPACE_H_

#include "tailors/study/tracer.h"

namespace tailors::internal {

// The variant `uniform-occupancy`. Its tiles share no coordinates, so to find its operands each
// stationary tile walks the whole moving operand (section 2.2.2 of the paper). That is its tax.
absl::Status TraceByPosition(Tracer& tracer, const Settings& settings, VariantTrace& variant);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_POSITION_SPACE_H_
