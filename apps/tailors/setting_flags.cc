#include "apps/tailors/setting_flags.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "apps/tailors/output.h"
#include "tailors/base/memory.h"
#include "tailors/config/presets.h"
#include "tailors/config/slips.h"
#include "tailors/engine/run.h"
#include "tailors/engine/unused_settings.h"

namespace tailors::internal::app {
namespace {

std::string HelpOf(const Setting& setting) {
  return std::string(absl::StripSuffix(setting.help, "."));
}

// Of each key whose parts differ, the parts that are not at their defaults. Those of the GLB are
// not the user's own if they follow from its size.
std::vector<Assignment> UnequalParts(const Settings& settings) {
  const Json values = settings.ToJson();
  std::vector<Assignment> parts;
  for (const Setting& setting : SettingTable()) {
    if (setting.part_of == "glb.capacity" && values.contains("glb.size")) continue;
    if (!setting.part_of.empty() && values.contains(setting.key) &&
        setting.type.get(settings) != setting.type.get(Settings()))
      parts.push_back({setting.key, SettingText(values.at(setting.key))});
  }
  return parts;
}

// "glb=64,dram=64".
absl::Status ForEachPair(const std::string& text,
                         absl::FunctionRef<absl::Status(const Assignment&)> take) {
  for (const absl::string_view item : absl::StrSplit(text, ',')) {
    TAILORS_ASSIGN_OR_RETURN(const Assignment pair, Assignment::Parse(item));
    TAILORS_RETURN_IF_ERROR(take(pair));
  }
  return absl::OkStatus();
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
  Shorthand("columns", "LIST");
  flags_.Switch("--undirected", undirected_, HelpOf(*FindSetting("undirected").value()));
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
  flags_.Text("--energy", "FILE", energy_.table, "An Accelergy energy table (ERT)");
  flags_.Each(
      "--energy-map", "PART=NAME",
      [this](const std::string& text) {
        return ForEachPair(
            text, [this](const Assignment& pair) { return energy_.Map(pair.key, pair.value); });
      },
      "The table's component for dram, glb, pe_buffer (.a, .b), multiplier, adder or intersection "
      "[guessed]");
  flags_.Each(
      "--energy-bits", "PART=BITS",
      [this](const std::string& text) {
        return ForEachPair(
            text, [this](const Assignment& pair) { return energy_.SetBits(pair.key, pair.value); });
      },
      "The width of a word in the table [dram=64,glb=512,pe_buffer=64]");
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

absl::Status SettingFlags::TakeEnergyTable(Settings& settings, std::vector<std::string>& warnings) {
  AccelergyUse use = settings.accelergy ? *settings.accelergy : AccelergyUse();
  const AccelergyOptions of_the_file = use.options;
  use.options.Override(energy_);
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
  Say("energies from " + use.options.table + ":");
  for (const std::string& line : use.mapping.description) Say("  " + line);
  energy_mapping_ = use.mapping;
  settings.accelergy = std::make_shared<const AccelergyUse>(std::move(use));
  return absl::OkStatus();
}

absl::StatusOr<Settings> SettingFlags::Resolve(Settings settings) {
  given_.clear();
  for (const std::string& text : assignments_) {
    TAILORS_ASSIGN_OR_RETURN(const Assignment assignment, Assignment::Parse(text));
    if (assignment.key != "arch") {
      given_.push_back(assignment);
    } else if (!std::exchange(arch_, assignment.value).empty()) {
      return WrongCall("the architecture is given twice");
    }
  }
  std::vector<std::string> warnings;
  if (!arch_.empty()) TAILORS_RETURN_IF_ERROR(LoadArchitecture(arch_, settings, warnings, energy_));
  parts_in_file_ = IsPreset(arch_) ? std::vector<Assignment>() : UnequalParts(settings);
  TAILORS_RETURN_IF_ERROR(TakeEnergyTable(settings, warnings));
  Warn(warnings);
  given_.insert(given_.end(), shorthands_.begin(), shorthands_.end());
  if (undirected_) given_.push_back({"undirected", "true"});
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
  if ((stages & kReplay) != 0) Warn(SlipsIn(points));
}

absl::StatusOr<Settings> SettingFlags::ResolveFor(Stages stages, const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, Resolve(defaults));
  if ((stages & kCounting) != 0) TAILORS_RETURN_IF_ERROR(CheckRunnable(settings));
  WarnOfUnused(settings, stages);
  return settings;
}

}  // namespace tailors::internal::app
