#include "apps/tailors/sweep_verdict.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/compare_table.h"
#include "tailors/report/documents/network_table.h"

namespace tailors::internal::app {

namespace {

// Only the file has the runs of the layers.
absl::Status PrintNetwork(const Flags& flags, const Network& network, const std::string& folder) {
  if (!flags.json()) return Print(TableOf(network));
  TAILORS_ASSIGN_OR_RETURN(const std::string document, ReadFile(folder + "/network.json"));
  return Print(document);
}

}  // namespace

absl::Status PrintVerdict(const Flags& flags, const SweepSummary& summary,
                          const std::string& folder, bool is_kept) {
  const std::optional<Comparison>& comparison = summary.comparison;
  TAILORS_RETURN_IF_ERROR(summary.network ? PrintNetwork(flags, *summary.network, folder)
                          : comparison    ? PrintResult(flags, *comparison)
                                          : PrintResult(flags, summary));
  std::vector<std::string> faults = WhatIsMissing(summary);
  const bool failed =
      comparison && !comparison->designs.empty()
          ? std::ranges::any_of(comparison->left_out, &Comparison::LeftOut::is_error)
          : summary.errors != 0 || (summary.network && !summary.network->left_out.empty());
  if (failed)
    faults.push_back(
        absl::StrCat(summary.network ? "some layers failed, and are left out of the totals"
                                     : "some matrices failed",
                     !is_kept || summary.errors == 0 ? "" : "; see " + folder + "/errors.jsonl"));
  return faults.empty() ? absl::OkStatus() : Failure(absl::StrJoin(faults, "\n"));
}

}  // namespace tailors::internal::app
