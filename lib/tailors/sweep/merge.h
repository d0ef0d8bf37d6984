#ifndef TAILORS_SWEEP_MERGE_H_
#define TAILORS_SWEEP_MERGE_H_

#include <string>
#include <vector>

#include "tailors/report/documents/sweep_views.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// The plan that sweep folders share. Fails if they are of different sweeps.
absl::StatusOr<Plan> CommonPlan(const std::vector<std::string>& folders);

// Writes the result files in `out`, from every finished row in `folders`: results.jsonl,
// results.csv, errors.jsonl and summary.json. A comparison of designs also gets compare.json and
// compare.csv, and a network gets network.json and network.csv. Each file is written whole or not
// at all.
//
// Rows come in the order of the plan, so the files do not depend on how the work was split or
// interrupted. With `check_inputs`, a matrix whose file has changed since its rows were computed
// counts as missing. Returns the summary, which names what is missing.
absl::StatusOr<SweepSummary> MergeShards(const Plan& plan, const std::vector<std::string>& folders,
                                         const std::string& out, bool check_inputs);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_MERGE_H_
