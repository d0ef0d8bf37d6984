#include "apps/tailors/sweep_verdict.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/compare_table.h"

namespace tailors::internal::app {

absl::Status PrintVerdict(const Flags& flags, const SweepSummary& summary,
                          const std::string& folder) {
  const std::optional<Comparison>& comparison = summary.comparison;
  TAILORS_RETURN_IF_ERROR(comparison ? PrintResult(flags, *comparison)
                                     : PrintResult(flags, summary));
  std::vector<std::string> faults = WhatIsMissing(summary);
  const bool failed =
      comparison && !comparison->designs.empty()
          ? std::ranges::any_of(comparison->left_out, &Comparison::LeftOut::is_error)
          : summary.errors != 0;
  if (failed)
    faults.push_back(absl::StrCat("some matrices failed",
                                  folder.empty() ? "" : "; see " + folder + "/errors.jsonl"));
  return faults.empty() ? absl::OkStatus() : Failure(absl::StrJoin(faults, "\n"));
}

}  // namespace tailors::internal::app
