#include "tailors/report/documents/settings_views.h"

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/config/setting_table.h"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/report/table.h"

namespace tailors::internal {

Json DocumentOf(const Settings& settings) { return settings.ToJson(); }

std::string TableOf(const Settings& settings) {
  const Json values = settings.ToJson();
  Table table({"key", "value", "unit", "stage", "meaning"});
  for (const Setting& setting : SettingTable()) {
    if (!values.contains(setting.key) && !setting.IsSize()) continue;
    table.Add(
        {setting.key,
         setting.IsEnergy() ? SettingText(values.at(setting.key)) : LabelOf(setting, settings),
         setting.unit, absl::StrJoin(StageNames(setting.stages), ", "), setting.help});
  }
  return table.Render() +
         "\nAfter a capacity's key, .a or .b sets one operand alone. After precision, index_bits\n"
         "or storage, so does .a, .b or .z; precision.accumulator is the type of partial outputs.\n"
         "glb.y and pe.y set one level's y.\n";
}

}  // namespace tailors::internal
