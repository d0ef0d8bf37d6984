#ifndef TAILORS_REPORT_DASHBOARD_DATA_H_
#define TAILORS_REPORT_DASHBOARD_DATA_H_

#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/report/stored_results.h"

namespace tailors::internal {

// ReadStoredResults(), or another that reads as it does.
using ResultsReader = absl::FunctionRef<absl::StatusOr<StoredResults>(
    const std::string&, absl::FunctionRef<void(const RunResult&)>)>;

// What the dashboard's script reads: the results at `paths`, cut down to what it shows. `amend` may
// add to the entry that has been made of each run.
absl::StatusOr<Json> DashboardData(
    const std::vector<std::string>& paths, ResultsReader read,
    absl::FunctionRef<void(const RunResult&, Json&)> amend = [](const RunResult& /*run*/,
                                                                Json& /*entry*/) {});

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DATA_H_
