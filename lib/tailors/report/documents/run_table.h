#ifndef TAILORS_REPORT_DOCUMENTS_RUN_TABLE_H_
#define TAILORS_REPORT_DOCUMENTS_RUN_TABLE_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/engine/result.h"
#include "tailors/study/demo.h"

namespace tailors::internal {

// Results for people, in full.
std::string TableOf(const RunResult& run);
std::string TableOf(const DemoResult& demo);

// Each of the demo's runs as `text_of` gives it, and a closing word.
std::string DemoText(const DemoResult& demo,
                     absl::FunctionRef<std::string(const RunResult&)> text_of);

// The main parts of a run's table, for a caller that lays them out itself.
struct RunSummary {
  std::string heading;
  std::string headline;
  std::vector<std::vector<std::string>> totals;  // The titles, and a row for each variant.
  std::vector<std::string> reasons;
  std::vector<std::string> notes{};
};
RunSummary SummaryOf(const RunResult& run);

// The two lines that say what was multiplied.
std::string WorkloadHeading(const WorkloadFacts& workload, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_RUN_TABLE_H_
