#include "apps/tailors/sweep_verdict.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"

namespace tailors::internal::app {

absl::Status PrintVerdict(const Flags& flags, const SweepSummary& summary,
                          const std::string& folder) {
  TAILORS_RETURN_IF_ERROR(PrintResult(flags, summary));
  std::vector<std::string> faults = WhatIsMissing(summary);
  if (summary.errors != 0)
    faults.push_back(absl::StrCat("some matrices failed; see ", folder, "/errors.jsonl"));
  return faults.empty() ? absl::OkStatus() : Failure(absl::StrJoin(faults, "\n"));
}

}  // namespace tailors::internal::app
