#ifndef TAILORS_SWEEP_READ_FOLDER_H_
#define TAILORS_SWEEP_READ_FOLDER_H_

#include <string>

#include "tailors/report/dashboard/stored_results.h"

namespace tailors::internal {

// As ReadStoredResults(), but also for a sweep that is still running or was interrupted. If the
// result files in its folder are out of date, the finished rows are read from the journals.
absl::StatusOr<StoredResults> ReadLatestResults(const std::string& path, RunVisitor visit);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_READ_FOLDER_H_
