#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "nlohmann/json.hpp"
#include "tailors/report/table.h"

namespace tailors::internal::app {

absl::Status SettingsCommand(Flags& flags) {
  SettingFlags setting_flags(flags);
  setting_flags.Hardware();
  return flags.Run("  tailors settings\n  tailors settings --arch paper --json > mine.json", [&] {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve());
    return PrintResult(flags, settings.ToJson(), [](const Json& all) {
      Table table({"key", "value"});
      for (const auto& item : all.items()) table.Add({item.key(), SettingText(item.value())});
      return table.Render() +
             "\nCapacities are nonzeros per operand; .a or .b after one sets one operand. Energies "
             "are pJ.\n";
    });
  });
}

}  // namespace tailors::internal::app
