#include "tailors/engine/replay.h"

#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/config/conflicts.h"
#include "tailors/config/setting_table.h"

namespace tailors::internal {

absl::StatusOr<Settings> SettingsOf(const Trace& trace) {
  TAILORS_ASSIGN_OR_RETURN(Json stored, ParseJson(trace.settings_json, "the trace's settings"));
  // An older release counted no merges, for any number of ways. With today's default here, a preset
  // can still be replayed on its trace, and a result that lacks passes has a caveat.
  if (stored.is_object() && !stored.contains("merge.ways"))
    stored["merge.ways"] = Architecture().merge_ways;
  absl::StatusOr<Settings> settings = StoredSettings(std::move(stored));
  TAILORS_RETURN_IF_ERROR(At("the trace's settings", settings.status()));
  settings->variants.clear();
  for (const VariantTrace& variant : trace.variants) settings->variants.push_back(variant.variant);
  return settings;
}

namespace {

// `guided` may have chosen a split of the GLB. Where a replay gives a split, or one matrix's room
// in the GLB, that wins; the other matrices then keep the room that `guided` gave them. `keys` are
// the settings that the replay gives or changes.
absl::Status OverrideChosenSplit(const std::vector<std::string>& keys, const Settings& stored,
                                 const Settings& wanted, VariantTrace& variant) {
  std::vector<std::string>& chosen = variant.chosen_settings;
  const auto split = std::ranges::find_if(
      chosen, [](const std::string& text) { return text.starts_with("glb.split="); });
  if (split == chosen.end()) return absl::OkStatus();
  TAILORS_ASSIGN_OR_RETURN(const Settings traced, stored.With(chosen));
  const bool gives_split = std::ranges::count(keys, "glb.split") != 0;
  bool gives_room = false;
  std::vector<std::string> kept;
  for (const char* key : {"glb.capacity.a", "glb.capacity.b", "glb.capacity.z"}) {
    const Setting& setting = *FindSetting(key).value();
    if (std::ranges::count(keys, key) != 0 && !setting.IsDerivedIn(wanted)) {
      gives_room = true;
    } else if (!gives_split && setting.type.get(wanted) == setting.type.get(stored)) {
      kept.push_back(AssignmentText(setting, traced));
    }
  }
  if (!gives_split && !gives_room) return absl::OkStatus();
  variant.replaced_settings = {*split};
  chosen.erase(split);
  chosen.insert(chosen.end(), kept.begin(), kept.end());
  return absl::OkStatus();
}

absl::StatusOr<RunResult> ReplayChanged(Trace trace, const Settings& stored, const Settings& wanted,
                                        std::span<const Assignment> given = {}) {
  const std::vector<const Setting*> changed = Differences(stored, wanted);
  std::vector<std::string> keys;
  for (const Assignment& assignment : given) keys.push_back(KeyAsListed(assignment.key));
  for (const Setting* setting : changed) {
    keys.push_back(setting->key);
    if (setting->Affects(kReplay)) continue;
    // A trace of an older release holds no count that depends on this.
    if (setting->key == "merge.ways" && !absl::StrContains(trace.settings_json, "\"merge.ways\""))
      continue;
    return WrongCall(setting->key, ": the trace was made with ", AssignmentText(*setting, stored),
                     ", and a replay can change only the hardware; run 'tailors trace' again");
  }
  TAILORS_RETURN_IF_ERROR(CheckDenseOperands(wanted.architecture,
                                             IsFull(trace.workload, Role::kA, stored),
                                             IsFull(trace.workload, Role::kB, stored)));
  for (VariantTrace& variant : trace.variants)
    TAILORS_RETURN_IF_ERROR(OverrideChosenSplit(keys, stored, wanted, variant));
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
  absl::StatusOr<RunResult> run = ReplayChanged(trace, stored, wanted, given.assignments());
  TAILORS_RETURN_IF_ERROR(At(name, run.status()));
  given.WarnOfUnused(wanted, kReplay);
  return run;
}

}  // namespace tailors::internal
