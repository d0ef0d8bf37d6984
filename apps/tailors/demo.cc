#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/run_output.h"
#include "apps/tailors/setting_flags.h"

namespace tailors::internal::app {

absl::Status Demo(Flags& flags) {
  SettingFlags setting_flags(flags);
  setting_flags.Workload().Variants().Hardware().Tiler();
  bool details = false;
  AddDetailsFlag(flags, details);
  return flags.Run(
      "  tailors demo\n  tailors demo --shape square --variants prescient,overbooked,guided", [&] {
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.Resolve(DemoSettings()));
        // Of the settings for reading, only `b` applies to matrices that are generated.
        std::vector<Assignment> expected = given.assignments();
        std::erase_if(expected, [&](const Assignment& assignment) {
          return assignment.key == "b" && IsInForce(assignment, settings);
        });
        given.WarnOfUnused(expected, {settings}, kAllStages & ~kReading);
        TAILORS_ASSIGN_OR_RETURN(const DemoResult demo, RunDemo(settings));
        return PrintRuns(flags, details, demo);
      });
}

}  // namespace tailors::internal::app
