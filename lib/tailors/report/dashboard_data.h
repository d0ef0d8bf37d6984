#ifndef TAILORS_REPORT_DASHBOARD_DATA_H_
#define TAILORS_REPORT_DASHBOARD_DATA_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "tailors/base/json.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// What the dashboard's script reads: stored results, cut down to what it shows.
absl::StatusOr<Json> DashboardData(const std::string& path);
// The same, where `amend` may add to the entry that has been made of each run.
absl::StatusOr<Json> DashboardData(const std::string& path,
                                   absl::FunctionRef<void(const RunResult&, Json&)> amend);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DATA_H_
