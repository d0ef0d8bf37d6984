#ifndef TAILORS_SWEEP_READ_FOLDER_H_
#define TAILORS_SWEEP_READ_FOLDER_H_

#include <string>

#include "tailors/report/dashboard/stored_results.h"

namespace tailors::internal {

// As ReadStoredResults(). Where `path` is a sweep's folder whose result files are behind its
// journals, every finished row of its plan is read from those.
absl::StatusOr<StoredResults> ReadLatestResults(const std::string& path, RunVisitor visit);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_READ_FOLDER_H_
