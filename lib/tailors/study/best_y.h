#ifndef TAILORS_STUDY_BEST_Y_H_
#define TAILORS_STUDY_BEST_Y_H_

#include <array>

#include "tailors/study/tracer.h"

namespace tailors::internal {

// The values of y that `best-y` and the paper's sweep try.
inline constexpr std::array kYLadder = {0.0, 0.02, 0.05, 0.1, 0.15, 0.22, 0.3,
                                        0.4, 0.5,  0.6,  0.7, 0.8,  0.9,  1.0};

// Swiftiles at whichever y, of the ladder and the setting, the model scores best. The tax is that
// of all the tries, with every tile that they traced.
absl::StatusOr<Tracer::Choice> ChooseBestY(Tracer& tracer, const Settings& settings,
                                           double& chosen_y);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_BEST_Y_H_
