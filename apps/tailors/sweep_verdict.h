#ifndef TAILORS_APPS_TAILORS_SWEEP_VERDICT_H_
#define TAILORS_APPS_TAILORS_SWEEP_VERDICT_H_

#include <string>

#include "apps/tailors/flags.h"
#include "tailors/report/documents/sweep_views.h"

namespace tailors::internal::app {

// Prints the summary of the sweep in `folder`, which is temporary unless it `is_kept`. It is a
// failure if there are errors, or rows are missing.
absl::Status PrintVerdict(const Flags& flags, const SweepSummary& summary,
                          const std::string& folder, bool is_kept);

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_SWEEP_VERDICT_H_
