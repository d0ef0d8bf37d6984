#ifndef TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
#define TAILORS_APPS_TAILORS_RUN_OUTPUT_H_

#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "apps/tailors/output.h"
#include "tailors/config/accelergy.h"
#include "tailors/engine/result.h"
#include "tailors/report/documents/run_brief.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"

namespace tailors::internal::app {

// Adds --details.
void AddDetailsFlag(Flags& flags, bool& details);

// Prints a run or the demo: its document, its whole table, or by default its brief.
template <typename Result>
absl::Status PrintRuns(const Flags& flags, bool details, const Result& result) {
  if (flags.json() && details) Warn({"--details has no effect: the JSON has everything"});
  if (flags.json() || details) return PrintResult(flags, result);
  return Print(BriefOf(result) +
               "--details adds the areas, where the cycles go, each buffer's tiles and the reasons "
               "in full.\n");
}

// What `run` and `replay` do with their result.
class RunOutput {
 public:
  explicit RunOutput(Flags& flags);

  // Fails if the action counts could not be written. Call it before the work.
  absl::Status Check(const std::vector<std::string>& variants) const;

  // Prints it, and writes the action counts if they were asked for.
  absl::Status Write(const RunResult& run, const AccelergyMapping& mapping) const;

 private:
  // Where the action counts of one of so many variants go.
  std::string PathFor(const std::string& variant, size_t variants) const;

  const Flags& flags_;
  std::string action_counts_;
  bool details_ = false;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
