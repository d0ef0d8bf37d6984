#ifndef TAILORS_REPORT_DASHBOARD_DATA_H_
#define TAILORS_REPORT_DASHBOARD_DATA_H_

#include <string>

#include "tailors/base/json.h"

namespace tailors::internal {

// What the dashboard's script reads: `run` documents cut down to the figures that it draws.
absl::StatusOr<Json> LoadDashboardData(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_DATA_H_
