#ifndef TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_
#define TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/report/dashboard/packed_list.h"
#include "tailors/report/dashboard/stored_results.h"

namespace tailors::internal {

// ReadStoredResults(), or another that reads as it does.
using ResultsReader =
    absl::FunctionRef<absl::StatusOr<StoredResults>(const std::string&, RunVisitor)>;

struct DashboardOptions {
  // May add to the entry that has been made of each run.
  std::function<void(const RunResult&, Json&)> amend{};
  // The run's workload if it is in memory, for the maps; or null.
  std::function<const Workload*(const RunResult&)> held{};
  // The most that a page holds. A browser cannot open one with many more.
  size_t most_runs = 100'000;
  size_t most_points = 25'000;
};

// What the dashboard's script reads: one JSON object. To save memory its longest lists are kept
// apart, in `lists`, and Joined() puts it together.
struct PageData {
  Json Joined() const;

  Json rest;
  std::map<std::string, PackedList> lists{};
};

// The results at `paths`, cut down to what the page shows. If there are more than the page holds,
// it gets the first results of each path, and its list "missing" begins by saying so.
absl::StatusOr<PageData> DashboardData(const std::vector<std::string>& paths, ResultsReader read,
                                       const DashboardOptions& options = {});

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_
