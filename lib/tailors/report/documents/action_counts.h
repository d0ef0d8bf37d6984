#ifndef TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_
#define TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_

#include <string>

#include "tailors/config/accelergy.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// An action-counts document for Accelergy. It has only the actions that `names` has; if that has
// none, they are all called as in kActions, under "system.".
std::string WriteAccelergyCounts(const ActionCounts& counts, const AccelergyNames& names = {});

// The same for one variant of a run, with the notes on it as comments.
std::string ActionCountsOf(const RunResult& run, const VariantResult& result,
                           const AccelergyMapping& mapping);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_
