#ifndef TAILORS_REPORT_DASHBOARD_DASHBOARD_H_
#define TAILORS_REPORT_DASHBOARD_DASHBOARD_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/base/status.h"
#include "tailors/report/dashboard/dashboard_data.h"

namespace tailors::internal {

// One HTML page that needs no network, from a sweep's folder, a file of `run` documents (one, or
// one on each line) or a `reproduce` document.
absl::StatusOr<std::string> MakeDashboard(const std::string& path);

// The page that draws what DashboardData() made. Its script is page/main.js, unless `data` names
// another as its "page".
absl::StatusOr<std::string> PageOf(const PageData& data);

// Writes the same page to `path`, without holding it in memory.
absl::Status WritePage(const PageData& data, const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DASHBOARD_H_
