#ifndef TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_
#define TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_

#include <string>

#include "tailors/config/accelergy.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// An action-counts document for Accelergy, with only the actions that `names` gives a name. If
// `names` is empty, every action is written under its name in kActions, after "system.".
std::string WriteAccelergyCounts(const ActionCounts& counts, const AccelergyNames& names = {});

// The same for one variant of a run, with the notes on it as comments.
std::string ActionCountsOf(const RunResult& run, const VariantResult& result,
                           const AccelergyMapping& mapping);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_ACTION_COUNTS_H_
