#include "apps/tailors/commands.h"
#include "apps/tailors/setting_flags.h"
#include "apps/tailors/sweep_flags.h"

namespace tailors::internal::app {

absl::Status Compare(Flags& flags) {
  SweepFlags sweep_flags(flags,
                         "A folder to keep the rows in, for resuming and for 'tailors report'");
  ComparedDesigns designs;
  AddDesignFlags(flags, designs, " [all]");
  SettingFlags setting_flags(flags);
  setting_flags.Workload()
      .Hardware("Refused: list an architecture file in --designs")
      .Tiler()
      .Reader();
  return flags.Run(
      "  tailors compare matrices/ --b same --out study\n"
      "  tailors compare matrices/ --designs all,mine.json --set sram.size=4MB --set pe.count=128\n"
      "  tailors compare matrices/ --grid sram.size=512KB,2MB,8MB --baseline gamma --out sizes\n\n"
      "The designs share one machine: by default 2MB of SRAM, 64 PEs, 128GB/s and fp32.",
      [&] {
        TAILORS_RETURN_IF_ERROR(sweep_flags.Check(/*may_be_temporary=*/true));
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const PreparedSweep sweep,
                                 PrepareComparison(sweep_flags.paths(), sweep_flags.axes(), designs,
                                                   sweep_flags.out(), given));
        return sweep_flags.Run(sweep);
      });
}

}  // namespace tailors::internal::app
