#ifndef TAILORS_SWEEP_PREPARE_H_
#define TAILORS_SWEEP_PREPARE_H_

#include <string>
#include <vector>

#include "tailors/engine/given_settings.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

struct PreparedSweep {
  std::vector<MatrixPath> matrices;
  std::vector<Settings> points;
};

// What a user's words ask for. `paths` are matrices, folders and study files; each of `axes` is
// "KEY=V1,V2,...". `folder`, unless it is empty, is where the sweep will write.
absl::StatusOr<PreparedSweep> PrepareSweep(const std::vector<std::string>& paths,
                                           const std::vector<std::string>& axes,
                                           const std::string& folder, GivenSettings& given);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_PREPARE_H_
