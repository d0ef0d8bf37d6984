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

struct DashboardHooks {
  // May add to the entry that has been made of each run.
  std::function<void(const RunResult&, Json&)> amend{};
  // The run's workload if it is in memory, for the maps; or null.
  std::function<const Workload*(const RunResult&)> held{};
};

// What the dashboard's script reads: one JSON object, whose longest lists are kept apart.
struct PageData {
  Json Joined() const;

  Json rest;
  std::map<std::string, PackedList> lists{};
};

// A browser cannot open a page with many more than these. The sources of a page share them equally.
inline constexpr size_t kMostRunsOfAPage = 100'000;
inline constexpr size_t kMostPointsOfAPage = 25'000;

// The results at `paths`, cut down to what the page shows. If a source has more runs or points than
// its share, the page has its first ones, and says so first among "missing".
absl::StatusOr<PageData> DashboardData(const std::vector<std::string>& paths, ResultsReader read,
                                       const DashboardHooks& hooks = {});

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DASHBOARD_DATA_H_
