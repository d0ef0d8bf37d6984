#ifndef TAILORS_REPORT_DASHBOARD_STORED_RESULTS_H_
#define TAILORS_REPORT_DASHBOARD_STORED_RESULTS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/report/dashboard/tiler_timings.h"
#include "tailors/report/documents/sweep_views.h"
#include "tailors/report/network/network.h"
#include "tailors/study/paper/claims.h"

namespace tailors::internal {

// What a file or a sweep's folder holds, besides its runs.
struct StoredResults {
  std::string title;
  std::optional<Reproduction> reproduction;
  std::vector<std::string> errors;
  std::vector<std::string> missing{};  // Sentences on the rows that a sweep has yet to make.
  std::vector<TilerTiming> timings{};
  // A comparison or a network has a page of its own, and its runs are not visited.
  std::optional<Comparison> comparison{};
  std::optional<Network> network{};
};

// Takes one run, and returns whether it wants more.
using RunVisitor = absl::FunctionRef<bool(const RunResult&)>;

// The name of the file or folder.
std::string TitleOf(const std::string& path);

std::vector<std::string> MissingFrom(const SweepSummary& summary);

// Reads a sweep's folder, a file of `run` documents (one, or one on each line), or a `demo` or
// `reproduce` document, of this or any earlier release; a comparison of designs; a network; or the
// JSON of tailors_bench. Runs may be too many to hold, so each is handed to `visit`.
absl::StatusOr<StoredResults> ReadStoredResults(const std::string& path, RunVisitor visit);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_STORED_RESULTS_H_
