#include "apps/tailors/sweep_verdict.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"
#include "tailors/sweep/summary.h"

namespace tailors::internal::app {

absl::Status PrintVerdict(const Flags& flags, const Json& summary, const std::string& folder) {
  TAILORS_RETURN_IF_ERROR(PrintResult(flags, summary, SummaryTable));
  std::vector<std::string> faults;
  for (const Json& shard : summary["missing_shards"]) {
    faults.push_back(
        absl::StrCat("shard ", DumpJson(shard), "/", DumpJson(summary["shards"]), " is missing"));
  }
  for (const Json& missing : summary["missing"]) {
    faults.push_back(absl::StrCat("rows are missing for ", JsonToText(missing["path"]), " (shard ",
                                  DumpJson(missing["shard"]), ")"));
  }
  if (summary["errors"] != 0)
    faults.push_back(absl::StrCat("some matrices failed; see ", folder, "/errors.jsonl"));
  return faults.empty() ? absl::OkStatus() : Failure(absl::StrJoin(faults, "\n"));
}

}  // namespace tailors::internal::app
