#include "apps/tailors/sweep_verdict.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/compare_table.h"
#include "tailors/report/documents/network_table.h"

namespace tailors::internal::app {

namespace {

// Prints the result's table, or with --json its file. Only the file has a network's runs, or all
// the points of a large grid.
template <typename Result>
absl::Status PrintTableOrFile(const Flags& flags, const Result& result, const std::string& path) {
  return flags.json() ? ForEachBlock(path, Print) : Print(TableOf(result));
}

}  // namespace

absl::Status PrintVerdict(const Flags& flags, const SweepSummary& summary,
                          const std::string& folder, bool is_kept) {
  const std::optional<Comparison>& comparison = summary.comparison;
  TAILORS_RETURN_IF_ERROR(
      summary.network ? PrintTableOrFile(flags, *summary.network, folder + "/network.json")
      : comparison    ? PrintResult(flags, *comparison)
                      : PrintTableOrFile(flags, summary, folder + "/summary.json"));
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
