#include "tailors/engine/given_settings.h"

#include <algorithm>

#include "nlohmann/json.hpp"
#include "tailors/config/presets.h"
#include "tailors/config/slips.h"
#include "tailors/engine/run.h"
#include "tailors/engine/unused_settings.h"

namespace tailors::internal {
namespace {

// The values in `settings` that a broader key could replace, or that a user might expect a broader
// key to set. They are the capacities, the keys that are part of a broader one, and glb.size if the
// PEs' size is at its default. A value is left out if it is derived. It is also left out if it is
// at its default, unless it is the width or format of one matrix.
std::vector<Assignment> SpecificValues(const Settings& settings) {
  const Json values = settings.ToJson();
  const GivenSizes& sizes = settings.architecture.sizes;
  std::vector<Assignment> parts;
  for (const Setting& setting : SettingTable()) {
    const bool is_specific = !setting.part_of.empty() ||
                             (setting.unit == "nonzeros" && setting.type.derived) ||
                             (setting.key == "glb.size" && sizes.pe_bytes == GivenSizes().pe_bytes);
    if (is_specific && values.contains(setting.key) && !setting.IsDerivedIn(settings) &&
        (setting.IsWidthOfOneMatrix() ||
         setting.type.get(settings) != setting.type.get(Settings())))
      parts.push_back({setting.key, SettingText(values.at(setting.key))});
  }
  return parts;
}

}  // namespace

absl::Status GivenSettings::TakeEnergyTable(Settings& settings,
                                            std::vector<std::string>& warnings) {
  AccelergyUse use = settings.accelergy ? *settings.accelergy : AccelergyUse();
  const AccelergyOptions of_the_file = use.options;
  use.options.Override(sources_.energy);
  if (use.options.table.empty()) {
    if (use.options != AccelergyOptions())
      warnings.emplace_back(
          "the components and widths of an energy table have no effect without --energy");
    return absl::OkStatus();
  }
  if (use.mapping.description.empty() || use.options != of_the_file) {
    TAILORS_ASSIGN_OR_RETURN(
        use.mapping, TakeAccelergyTable(use.options, settings.architecture.energy, warnings));
  }
  messages_.say("energies from " + use.options.table + ":");
  for (const std::string& line : use.mapping.description) messages_.say("  " + line);
  energy_mapping_ = use.mapping;
  settings.accelergy = std::make_shared<const AccelergyUse>(std::move(use));
  return absl::OkStatus();
}

absl::StatusOr<Settings> GivenSettings::Resolve(Settings settings) {
  std::string& arch = sources_.arch;
  for (const Assignment& assignment : sources_.assignments) {
    if (assignment.key == "arch" && !std::exchange(arch, assignment.value).empty())
      return WrongCall("the architecture is given twice");
  }
  std::erase_if(sources_.assignments, [](const Assignment& each) { return each.key == "arch"; });
  std::vector<std::string> warnings;
  if (!arch.empty())
    TAILORS_RETURN_IF_ERROR(LoadArchitecture(arch, settings, warnings, sources_.energy));
  parts_in_file_ = IsPreset(arch) ? std::vector<Assignment>() : SpecificValues(settings);
  TAILORS_RETURN_IF_ERROR(TakeEnergyTable(settings, warnings));
  messages_.Warn(warnings);
  TAILORS_RETURN_IF_ERROR(Assign(sources_.assignments, settings));
  settings.reader.memory_bytes = sources_.limits.memory_bytes;
  settings.reader.max_expansion = sources_.limits.max_expansion;
  return settings;
}

void GivenSettings::WarnOfUnused(const std::vector<Assignment>& expected, const PointList& points,
                                 Stages stages) const {
  // A user who gives a file's key again means to replace its value. One who gives only a broader
  // key, such as glb.capacity for glb.capacity.a, may not know of the file's value, and so is
  // warned.
  for (const Assignment& part : parts_in_file_) {
    if (HasKey(expected, part.key) || (stages & (kTiling | kReplay)) == 0) continue;
    const Setting& setting = *FindSetting(part.key).value();
    const std::string text = absl::StrCat(part.key, "=", part.value);
    if (!points.AnyOf([&](const Settings& point) { return IsInForce(part, point); })) {
      messages_.warn(text +
                     " has no effect: it is from a file, and another setting replaces it; give it "
                     "again to keep it");
    } else if (setting.IsWidthOfOneMatrix() && HasKey(expected, setting.part_of)) {
      messages_.warn(absl::StrCat(text, " is from a file, and holds beside ", setting.part_of,
                                  "; set ", part.key, " too to change it"));
    }
  }
  messages_.Warn(UnusedSettings(expected, points, stages));
  if ((stages & kReplay) != 0) messages_.Warn(SlipsIn(points, expected));
}

absl::StatusOr<Settings> GivenSettings::ResolveFor(Stages stages, const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, Resolve(defaults));
  if ((stages & kCounting) != 0) TAILORS_RETURN_IF_ERROR(CheckRunnable(settings));
  WarnOfUnused(settings, stages);
  return settings;
}

namespace {

// Whether the setting can change B's capacity in the GLB, on which reorder=affinity depends.
bool MayChangeTheRoomOfB(const Setting& setting) {
  return setting.basis == Basis::kCapacities && !setting.key.starts_with("pe.capacity") &&
         setting.key != "pe.split" && setting.key != "glb.capacity.a" &&
         setting.key != "glb.capacity.z";
}

}  // namespace

absl::StatusOr<Settings> GivenSettings::ResolveForOrdering(const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, Resolve(defaults));
  if (settings.reorder == Reorder::kNone)
    return WrongCall("say which order is wanted: set reorder to degree, rcm, affinity or random");
  std::vector<Assignment> bearing;
  for (const Assignment& assignment : assignments()) {
    const Setting& setting = *FindSetting(assignment.key).value();
    const bool bears = setting.Affects(kReading) || setting.key.starts_with("reorder") ||
                       (settings.reorder == Reorder::kRandom && setting.key == "seed") ||
                       (settings.reorder == Reorder::kAffinity && MayChangeTheRoomOfB(setting));
    if (bears) {
      bearing.push_back(assignment);
    } else {
      messages_.warn(absl::StrCat(assignment.key, "=", assignment.value,
                                  " has no effect: the order does not depend on it"));
    }
  }
  WarnOfUnused(bearing, {settings}, kAllStages);
  return settings;
}

}  // namespace tailors::internal
