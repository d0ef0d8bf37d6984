#include "tailors/engine/replay.h"

#include "nlohmann/json.hpp"
#include "tailors/config/setting_table.h"

namespace tailors::internal {

absl::StatusOr<Settings> SettingsOf(const Trace& trace) {
  TAILORS_ASSIGN_OR_RETURN(Json stored, ParseJson(trace.settings_json, "the trace's settings"));
  absl::StatusOr<Settings> settings = StoredSettings(std::move(stored));
  TAILORS_RETURN_IF_ERROR(At("the trace's settings", settings.status()));
  settings->variants.clear();
  for (const VariantTrace& variant : trace.variants) settings->variants.push_back(variant.variant);
  return settings;
}

absl::StatusOr<RunResult> ReplayTrace(const Trace& trace, const Settings& wanted) {
  TAILORS_ASSIGN_OR_RETURN(const Settings stored, SettingsOf(trace));
  const std::vector<const Setting*> changed = Differences(stored, wanted);
  for (const Setting* setting : changed) {
    if (setting->Affects(kReplay)) continue;
    return WrongCall(setting->key, ": the trace was made with ", AssignmentText(*setting, stored),
                     ", and a replay can change only the hardware; run 'tailors trace' again");
  }
  TAILORS_ASSIGN_OR_RETURN(RunResult run, ResultOf(trace, wanted));
  if (!changed.empty()) run.traced_under = stored;
  return run;
}

}  // namespace tailors::internal
