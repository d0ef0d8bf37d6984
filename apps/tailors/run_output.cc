#include "apps/tailors/run_output.h"

#include <filesystem>

#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/report/documents/action_counts.h"
#include "tailors/report/explain/storage_notes.h"

namespace tailors::internal::app {

void AddDetailsFlag(Flags& flags, bool& details) {
  flags.Switch("--details", details,
               "Also print the areas, all speedups, where the cycles go and each buffer's tiles");
}

RunOutput::RunOutput(Flags& flags) : flags_(flags) {
  AddDetailsFlag(flags, details_);
  flags.Text("--action-counts", "FILE", action_counts_,
             "Write action counts for 'accelergy -f energy_estimation'; with several variants, to "
             "FILE.VARIANT.yaml each");
}

absl::Status RunOutput::Check(const std::vector<std::string>& variants) const {
  for (const std::string& variant : variants) {
    if (!action_counts_.empty())
      TAILORS_RETURN_IF_ERROR(CheckWritable(PathFor(variant, variants.size())));
  }
  return absl::OkStatus();
}

std::string RunOutput::PathFor(const std::string& variant, size_t variants) const {
  std::filesystem::path path = action_counts_;
  // A trace names its own variants, and a name must not lead out of the folder.
  if (variants > 1)
    path.replace_extension(std::filesystem::path(variant).filename().string() + ".yaml");
  return path;
}

absl::Status RunOutput::Write(const RunResult& run, const AccelergyMapping& mapping) const {
  for (const VariantResult& result : run.results) {
    if (action_counts_.empty()) break;
    const std::string path = PathFor(result.variant, run.results.size());
    if (run.results.size() > 1) Say("writing " + path);
    TAILORS_RETURN_IF_ERROR(WriteFile(path, ActionCountsOf(run, result, mapping)));
  }
  Warn(WarningsOf(run));
  return PrintRuns(flags_, details_, run);
}

}  // namespace tailors::internal::app
