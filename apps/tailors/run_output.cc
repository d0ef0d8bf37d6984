#include "apps/tailors/run_output.h"

#include <filesystem>

#include "apps/tailors/output.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/report/run_table.h"

namespace tailors::internal::app {

RunOutput::RunOutput(Flags& flags) : flags_(flags) {
  flags.Text("--action-counts", "FILE", action_counts_,
             "Write Accelergy action counts; with several variants, to FILE.VARIANT.yaml each");
}

absl::Status RunOutput::Write(const Json& run, const AccelergyNames& names) const {
  for (const Json& result : run["results"]) {
    if (action_counts_.empty()) break;
    ActionCounts counts{};
    for (size_t i = 0; i < kActions.size(); ++i)
      counts[i] = result["actions"][kActions[i].component][kActions[i].name];
    std::filesystem::path path = action_counts_;
    if (run["results"].size() > 1) {
      // A trace names its own variants, and a name must not lead out of the folder.
      const std::string variant =
          std::filesystem::path(result["variant"].get<std::string>()).filename();
      path.replace_extension(variant + ".yaml");
      Say("writing " + path.string());
    }
    TAILORS_RETURN_IF_ERROR(WriteFile(path, WriteAccelergyCounts(counts, names)));
  }
  return PrintResult(flags_, run, RunTable);
}

}  // namespace tailors::internal::app
