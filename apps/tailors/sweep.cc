#include "apps/tailors/commands.h"
#include "apps/tailors/setting_flags.h"
#include "apps/tailors/sweep_flags.h"

namespace tailors::internal::app {

absl::Status Sweep(Flags& flags) {
  SweepFlags sweep_flags(flags, "The sweep's folder");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors sweep matrices/ --grid sram.size=512KB,2MB,30MB --grid y=5%,10% --out study\n"
      "  tailors sweep study.json --grid seed=1..20 --out study --dry-run\n"
      "  tailors sweep matrices/ --out study --slurm --shards 50 --sbatch=--mem=16G",
      [&] {
        TAILORS_RETURN_IF_ERROR(sweep_flags.Check(/*may_be_temporary=*/false));
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(
            const PreparedSweep sweep,
            PrepareSweep(sweep_flags.paths(), sweep_flags.axes(), sweep_flags.out(), given));
        return sweep_flags.Run(sweep);
      });
}

}  // namespace tailors::internal::app
