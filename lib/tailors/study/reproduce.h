#ifndef TAILORS_STUDY_REPRODUCE_H_
#define TAILORS_STUDY_REPRODUCE_H_

#include "tailors/study/tracer.h"

// The evaluation of the paper, on any matrices.
namespace tailors::internal {

struct ReproduceOptions {
  Count swiftiles_capacity = 8192;  // For Figs. 11 to 13; the buffer of the paper's Fig. 13.
  Count seeds = 20;                 // For Fig. 12.
};

// Every experiment on one workload: an element of `matrices` in tailors.reproduce/1.
absl::StatusOr<Json> ReproduceOne(Tracer& tracer, const Settings& settings,
                                  const ReproduceOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_REPRODUCE_H_
