#ifndef TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_
#define TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_

#include <functional>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/report/dashboard/stored_results.h"

namespace tailors::internal {

// ReadStoredResults(), or another that reads as it does.
using ResultsReader = absl::FunctionRef<absl::StatusOr<StoredResults>(
    const std::string&, absl::FunctionRef<void(const RunResult&)>)>;

struct DashboardHooks {
  // May add to the entry that has been made of each run.
  std::function<void(const RunResult&, Json&)> amend{};
  // The run's workload if it is in memory, for the maps; or null.
  std::function<const Workload*(const RunResult&)> held{};
};

// What the dashboard's script reads: the results at `paths`, cut down to what it shows.
absl::StatusOr<Json> DashboardData(const std::vector<std::string>& paths, ResultsReader read,
                                   const DashboardHooks& hooks = {});

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_
