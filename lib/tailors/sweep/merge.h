#ifndef TAILORS_SWEEP_MERGE_H_
#define TAILORS_SWEEP_MERGE_H_

#include <string>
#include <vector>

#include "tailors/report/documents/sweep_views.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// The plan that sweep folders share. Fails if they are of different sweeps.
absl::StatusOr<Plan> CommonPlan(const std::vector<std::string>& folders);

// Writes results.jsonl, results.csv, errors.jsonl and summary.json in `out`, and for a comparison
// of designs compare.json and compare.csv, or for a network network.json and network.csv, each
// whole or not at all, from every finished row in `folders`. Rows come in the order of the plan, so
// the files do not depend on how the work was split or broken off. Returns the summary, which names
// what is missing. With `check_inputs`, a matrix that is at hand and has changed counts as missing.
absl::StatusOr<SweepSummary> MergeShards(const Plan& plan, const std::vector<std::string>& folders,
                                         const std::string& out, bool check_inputs);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_MERGE_H_
