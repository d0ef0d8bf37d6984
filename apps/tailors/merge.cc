#include "tailors/sweep/merge.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/sweep_verdict.h"

namespace tailors::internal::app {

absl::Status MergeCommand(Flags& flags) {
  std::vector<std::string> folders;
  std::string out;
  flags.List("folders", "DIR", folders, "The folder that the shards share, or the folder of each");
  flags.Require();
  flags.Text("-o,--out", "DIR", out, "Where to write the results [the first folder]");
  return flags.Run("  tailors merge study\n  tailors merge part1 part2 part3 --out study", [&] {
    if (out.empty()) out = folders[0];
    TAILORS_ASSIGN_OR_RETURN(const Plan plan, CommonPlan(folders));
    TAILORS_ASSIGN_OR_RETURN(const SweepSummary summary,
                             MergeShards(plan, folders, out, /*check_inputs=*/true));
    return PrintVerdict(flags, summary, out, /*is_kept=*/true);
  });
}

}  // namespace tailors::internal::app
