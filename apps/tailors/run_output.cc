#include "apps/tailors/run_output.h"

#include <filesystem>

#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/report/documents/action_counts.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/explain/storage_notes.h"

namespace tailors::internal::app {

RunOutput::RunOutput(Flags& flags) : flags_(flags) {
  flags.Text("--action-counts", "FILE", action_counts_,
             "Write action counts for 'accelergy -f energy_estimation'; with several variants, to "
             "FILE.VARIANT.yaml each");
}

absl::Status RunOutput::Write(const RunResult& run, const AccelergyMapping& mapping) const {
  for (const VariantResult& result : run.results) {
    if (action_counts_.empty()) break;
    std::filesystem::path path = action_counts_;
    if (run.results.size() > 1) {
      // A trace names its own variants, and a name must not lead out of the folder.
      path.replace_extension(std::filesystem::path(result.variant).filename().string() + ".yaml");
      Say("writing " + path.string());
    }
    TAILORS_RETURN_IF_ERROR(WriteFile(path, ActionCountsOf(run, result, mapping)));
  }
  Warn(WarningsOf(run));
  return PrintResult(flags_, run);
}

}  // namespace tailors::internal::app
