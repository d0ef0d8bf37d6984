#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/report/documents/settings_views.h"

namespace tailors::internal::app {

absl::Status SettingsCommand(Flags& flags) {
  SettingFlags setting_flags(flags);
  setting_flags.Hardware();
  return flags.Run("  tailors settings\n  tailors settings --arch paper --json > mine.json", [&] {
    TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
    TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.Resolve());
    return PrintResult(flags, settings);
  });
}

}  // namespace tailors::internal::app
