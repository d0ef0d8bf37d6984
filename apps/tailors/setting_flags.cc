#include "apps/tailors/setting_flags.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "apps/tailors/output.h"
#include "tailors/base/memory.h"
#include "tailors/config/presets.h"
#include "tailors/engine/unused_settings.h"

namespace tailors::internal::app {
namespace {

std::string HelpOf(const Setting& setting) {
  return std::string(absl::StripSuffix(setting.help, "."));
}

// Of each key whose parts differ, the parts that are not at their defaults.
std::vector<Assignment> UnequalParts(const Settings& settings) {
  const Json values = settings.ToJson();
  std::vector<Assignment> parts;
  for (const Setting& setting : SettingTable()) {
    if (!setting.part_of.empty() && values.contains(setting.key) &&
        setting.type.get(settings) != setting.type.get(Settings()))
      parts.push_back({setting.key, SettingText(values.at(setting.key))});
  }
  return parts;
}

}  // namespace

SettingFlags::SettingFlags(Flags& flags) : flags_(flags) { Shorthand("seed", "S"); }

void SettingFlags::Shorthand(const std::string& key, const std::string& value_name,
                             const std::string& more_help) {
  const Setting& setting = *FindSetting(key).value();
  const std::string usual = TextOf(setting.type.get(Settings()).value_or(std::string()));
  flags_.Each(
      "--" + key, value_name.empty() ? absl::StrJoin(setting.type.words, "|") : value_name,
      [this, key](const std::string& value) {
        shorthands_.push_back({key, value});
        return absl::OkStatus();
      },
      HelpOf(setting) + (more_help.empty() && !usual.empty() ? " [" + usual + "]" : more_help));
}

SettingFlags& SettingFlags::Reader() {
  flags_.Switch("--keep-zeros", keep_zeros_, HelpOf(*FindSetting("keep_zeros").value()));
  Shorthand("ids");
  Shorthand("format");
  Shorthand("member", "NAME");
  flags_.One(
      "--memory", "SIZE",
      [this](const std::string& text) -> absl::Status {
        TAILORS_ASSIGN_OR_RETURN(limits_.memory_bytes, ParseBytes(text));
        return absl::OkStatus();
      },
      "The memory for matrices, such as 8G [the machine's or the job's limit]");
  flags_.Real("--max-expansion", limits_.max_expansion,
              "Refuse input that unpacks to more times its size, beyond 256 MiB");
  return *this;
}

SettingFlags& SettingFlags::Tiler() {
  Shorthand("shape");
  Shorthand("y", "SHARE");
  Shorthand("k", "N|all");
  return *this;
}

SettingFlags& SettingFlags::Hardware() {
  flags_.Text("--arch", "NAME|FILE", arch_,
              "A JSON file, or a preset: " + absl::StrJoin(PresetNames(), ", "));
  flags_.Text("--energy", "FILE", energy_, "An Accelergy energy table (ERT)");
  flags_.List("--set", "KEY=VALUE", assignments_,
              "Change a setting; 'tailors settings' lists them");
  return *this;
}

SettingFlags& SettingFlags::Workload() {
  Shorthand("b", "transpose|same|dense:N|FILE");
  Shorthand("objective");
  return *this;
}

SettingFlags& SettingFlags::Variants() {
  Shorthand("variants", "LIST", ": any of " + absl::StrJoin(VariantNames(), ","));
  Shorthand("tiles", "M1,K1,N1:M0,K0,N0");
  return *this;
}

absl::StatusOr<Settings> SettingFlags::Resolve(Settings settings) {
  std::vector<std::string> warnings;
  if (!arch_.empty()) TAILORS_RETURN_IF_ERROR(LoadArchitecture(arch_, settings, warnings));
  parts_in_file_ = UnequalParts(settings);
  if (!energy_.empty()) {
    TAILORS_ASSIGN_OR_RETURN(energy_names_,
                             ReadAccelergyTable(energy_, settings.architecture.energy, warnings));
  }
  Warn(warnings);
  given_.clear();
  for (const std::string& text : assignments_) {
    TAILORS_ASSIGN_OR_RETURN(given_.emplace_back(), Assignment::Parse(text));
  }
  given_.insert(given_.end(), shorthands_.begin(), shorthands_.end());
  if (keep_zeros_) given_.push_back({"keep_zeros", "true"});
  TAILORS_RETURN_IF_ERROR(Assign(given_, settings));
  settings.reader.memory_bytes = limits_.memory_bytes;
  settings.reader.max_expansion = limits_.max_expansion;
  return settings;
}

void SettingFlags::WarnOfUnused(std::vector<Assignment> expected, std::span<const Settings> points,
                                Stages stages) const {
  // To give a key again is to replace it knowingly; to give its whole may not be.
  for (const Assignment& part : parts_in_file_) {
    if (std::ranges::count(expected, part.key, &Assignment::key) == 0) expected.push_back(part);
  }
  Warn(UnusedSettings(expected, points, stages));
}

absl::StatusOr<Settings> SettingFlags::ResolveFor(Stages stages, const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, Resolve(defaults));
  WarnOfUnused(settings, stages);
  return settings;
}

}  // namespace tailors::internal::app
