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

namespace {

absl::StatusOr<RunResult> ReplayChanged(const Trace& trace, const Settings& stored,
                                        const Settings& wanted) {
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

}  // namespace

absl::StatusOr<RunResult> ReplayTrace(const Trace& trace, const Settings& wanted) {
  TAILORS_ASSIGN_OR_RETURN(const Settings stored, SettingsOf(trace));
  return ReplayChanged(trace, stored, wanted);
}

absl::StatusOr<RunResult> ReplayAsGiven(const Trace& trace, const Settings& stored,
                                        const std::string& name, GivenSettings& given) {
  TAILORS_ASSIGN_OR_RETURN(Settings wanted, given.Resolve(stored));
  wanted.tiler.seed = stored.tiler.seed;  // Every command takes a seed; here it gets a warning.
  if (wanted.variants == wanted.variants_of_the_architecture) wanted.variants = stored.variants;
  absl::StatusOr<RunResult> run = ReplayChanged(trace, stored, wanted);
  TAILORS_RETURN_IF_ERROR(At(name, run.status()));
  given.WarnOfUnused(wanted, kReplay);
  return run;
}

}  // namespace tailors::internal
