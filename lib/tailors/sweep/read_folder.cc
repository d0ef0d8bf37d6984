#include "tailors/sweep/read_folder.h"

#include <algorithm>
#include <filesystem>

#include "nlohmann/json.hpp"
#include "tailors/report/documents/run_document.h"
#include "tailors/sweep/conclusion.h"
#include "tailors/sweep/finished_rows.h"

namespace tailors::internal {
namespace {

bool ResultsAreCurrent(const std::string& folder, const Plan& plan) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_time_type written = fs::last_write_time(folder + "/summary.json", error);
  if (error || !fs::exists(folder + "/results.jsonl", error)) return false;
  for (Count shard = 1; shard <= plan.shards; ++shard) {
    if (!Part::Read(folder, plan, shard)) return false;
  }
  return std::none_of(
      fs::directory_iterator(folder + "/parts", error), fs::directory_iterator(),
      [&](const fs::directory_entry& part) { return part.last_write_time(error) > written; });
}

// `merge` may have put the rows of other folders' shards in this one's results.
bool HoldsAFinishedMerge(const std::string& folder, const Plan& plan) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const absl::StatusOr<SweepSummary> summary = ReadSweepAccounts(folder);
  return plan.shards > 1 && summary.ok() && summary->missing_shards.empty() &&
         fs::last_write_time(folder + "/summary.json", ignored) >=
             fs::last_write_time(folder + "/plan.json", ignored);
}

// What the last merge wrote. A folder that was only merged into has no plan to say what kind of
// sweep it is.
absl::StatusOr<StoredResults> ReadMerged(const std::string& path, const absl::StatusOr<Plan>& plan,
                                         RunVisitor visit) {
  for (const auto& [kind, name] : {std::pair{SweepKind::kComparison, "/compare.json"},
                                   {SweepKind::kNetwork, "/network.json"}}) {
    std::error_code ignored;
    if ((plan.ok() && plan->kind() != kind) || !std::filesystem::exists(path + name, ignored))
      continue;
    TAILORS_ASSIGN_OR_RETURN(StoredResults stored, ReadStoredResults(path + name, visit));
    stored.title = TitleOf(path);
    return stored;
  }
  return ReadStoredResults(path, visit);
}

}  // namespace

absl::StatusOr<StoredResults> ReadLatestResults(const std::string& path, RunVisitor visit) {
  const absl::StatusOr<Plan> plan = Plan::Read(path);
  if (Journal::FilesIn(path).empty() || !plan.ok() || ResultsAreCurrent(path, *plan) ||
      HoldsAFinishedMerge(path, *plan))
    return ReadMerged(path, plan, visit);

  const std::vector<std::string> folders = {path};
  FinishedRows rows(*plan, folders, /*check_inputs=*/false);
  Conclusion conclusion(*plan);
  std::string row;
  bool wanted = true;
  for (size_t point = 0;;) {
    TAILORS_ASSIGN_OR_RETURN(const bool more, rows.Next(row, point));
    if (!more) break;
    StopIfAsked();
    if (!wanted) continue;  // The rest are only counted.
    const absl::StatusOr<RunResult> run =
        ReadRunDocument(Json::parse(row, nullptr, /*allow_exceptions=*/false));
    TAILORS_RETURN_IF_ERROR(At(path + ": a row of the journal", run.status()));
    if (plan->kind() != SweepKind::kPlain) {
      conclusion.Add(rows.input(), point, *run);
    } else {
      wanted = visit(*run);
    }
  }
  SweepSummary summary;
  StoredResults stored;
  const std::vector<SweepError> errors = rows.Account(summary);
  for (const SweepError& error : errors) stored.errors.push_back(error.error);
  if (summary.rows == 0) {
    // The last finished sweep had other settings. Its rows are all that there is to show.
    TAILORS_ASSIGN_OR_RETURN(stored, ReadMerged(path, plan, visit));
    stored.missing = {
        "these are the rows of an earlier sweep; the latest one has finished none of its own"};
    if (stored.comparison) stored.comparison->missing = stored.missing;
    if (stored.network) stored.network->missing = stored.missing;
    return stored;
  }
  stored.title = TitleOf(path);
  stored.missing = MissingFrom(summary);
  std::move(conclusion).Finish(summary, errors);
  stored.comparison = std::move(summary.comparison);
  stored.network = std::move(summary.network);
  return stored;
}

}  // namespace tailors::internal
