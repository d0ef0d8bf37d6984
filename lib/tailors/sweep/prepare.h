#ifndef TAILORS_SWEEP_PREPARE_H_
#define TAILORS_SWEEP_PREPARE_H_

#include <string>
#include <vector>

#include "tailors/engine/given_settings.h"
#include "tailors/sweep/design_points.h"
#include "tailors/sweep/find_matrices.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

struct PreparedSweep {
  absl::StatusOr<Plan> PlanFor(Count shards,
                               const std::map<std::string, std::string>& revisions = {}) const {
    return Plan::Make(matrices, points, shards, revisions, lineup, network);
  }

  std::vector<MatrixPath> matrices;
  PointList points;
  std::optional<Lineup> lineup{};
  std::optional<NetworkOutline> network{};
};

// Finds the matrices and the points of the sweep that a user asks for. `paths` are matrices,
// folders and study files; each of `axes` is "KEY=V1,V2,...". `folder`, unless it is empty, is
// where the sweep will write.
absl::StatusOr<PreparedSweep> PrepareSweep(const std::vector<std::string>& paths,
                                           const std::vector<std::string>& axes,
                                           const std::string& folder, GivenSettings& given);

// The same for `compare`, where the settings and the grid describe the common machine.
absl::StatusOr<PreparedSweep> PrepareComparison(const std::vector<std::string>& paths,
                                                const std::vector<std::string>& axes,
                                                const ComparedDesigns& designs,
                                                const std::string& folder, GivenSettings& given);

// The same for `network`, where `paths` are as FindLayers() takes them, and study files. With
// `designs`, the layers run on each of those as in `compare`.
absl::StatusOr<PreparedSweep> PrepareNetwork(const std::vector<std::string>& paths,
                                             const std::vector<std::string>& axes,
                                             const std::optional<ComparedDesigns>& designs,
                                             const std::string& folder, GivenSettings& given);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_PREPARE_H_
