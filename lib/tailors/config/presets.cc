#include "tailors/config/presets.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/embedded.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/settings_file.h"

namespace tailors::internal {
namespace {

std::optional<absl::string_view> PresetText(absl::string_view name) {
  const auto file =
      EmbeddedFiles().find(absl::StrCat("presets/", absl::AsciiStrToLower(name), ".json"));
  return file == EmbeddedFiles().end() ? std::nullopt : std::optional(file->second);
}

absl::Status ApplyAccelergy(const Json& section, const std::string& folder,
                            const AccelergyOptions& given, Settings& settings,
                            std::vector<std::string>& warnings) {
  AccelergyUse use;
  TAILORS_ASSIGN_OR_RETURN(use.options, AccelergyOptions::FromJson(section, folder));
  use.options.Override(given);
  if (given.table.empty() && !use.options.table.empty()) {
    TAILORS_ASSIGN_OR_RETURN(
        use.mapping, TakeAccelergyTable(use.options, settings.architecture.energy, warnings));
  }
  settings.accelergy = std::make_shared<const AccelergyUse>(std::move(use));
  return absl::OkStatus();
}

// If a file gives `glb.size` with `pe.size` or `sram.size`, and no `sram.split`, this sets the
// split to the file's proportions. A later `sram.size` then scales both levels alike.
void SplitSramAsSized(const std::vector<Assignment>& assignments, Architecture& machine) {
  const auto has = [&](const char* key) { return HasKey(assignments, key); };
  if (has("sram.split") || !has("glb.size") || !(has("pe.size") || has("sram.size"))) return;
  const LevelBytes bytes = LevelBytesOf(machine);
  const double glb = Ratio(bytes.glb, bytes.glb + Wide{machine.pes} * bytes.pe);
  constexpr double kParts = 1e6;
  const double parts = std::clamp(std::round(glb * kParts), 1.0, kParts - 1);
  machine.sizes.sram_split = {100 * parts / kParts, 100 * (kParts - parts) / kParts};
}

// Adds a warning for each of a file's assignments that another of them overrides.
void WarnOfContradictions(const std::string& path, const std::vector<Assignment>& assignments,
                          const Settings& settings, std::vector<std::string>& warnings) {
  std::map<std::string, const Assignment*> last;
  for (const Assignment& assignment : assignments) last[assignment.key] = &assignment;
  for (const Assignment& assignment : assignments) {
    if (const Assignment* used = last[assignment.key]; used != &assignment) {
      warnings.push_back(absl::StrCat(path, ": ", assignment.key, " is given twice, and ",
                                      Quoted(used->value), " is used"));
      continue;
    }
    const bool is_list = absl::StartsWith(assignment.key, "energy.by_");
    if (!(is_list || IsSize(assignment)) || IsInForce(assignment, settings)) continue;
    if (is_list) {
      const absl::string_view source = absl::StripPrefix(assignment.key, "energy.by_");
      warnings.push_back(absl::StrCat(path, ": ", assignment.key,
                                      " lists an energy whose number is not what the ", source,
                                      " gives, and the number is used. Delete it to follow the ",
                                      source, ", or take it off the list"));
      continue;
    }
    // A split that has no effect is not worth a second warning, after that on its size.
    const std::string size = absl::StrReplaceAll(assignment.key, {{"split", "size"}});
    if (size != assignment.key && HasKey(assignments, size)) continue;
    warnings.push_back(
        absl::StrCat(path, ": ", assignment.key, " has no effect, since the file gives ",
                     assignment.key == "dram.bandwidth" ? "dram.bytes_per_cycle too; delete that"
                                                        : "the capacities too; delete them",
                     " to use it"));
  }
}

absl::StatusOr<std::vector<Assignment>> SettingsIn(Json document) {
  for (const char* key : {"$schema", "schema", "name", "description", "extends", "accelergy"})
    document.erase(key);
  return AssignmentsOf(document);
}

// Replaces the hardware in `settings` with that of an architecture's `file`. Returns the
// assignments in the file itself, without those of a preset that it extends.
absl::StatusOr<std::vector<Assignment>> ApplyDocument(
    SettingsFile file, Settings& settings, const OtherBases& other_bases,
    absl::FunctionRef<absl::Status(const Json&)> apply_accelergy) {
  Json& document = file.document;
  if (!document.is_object()) return Failure("an architecture is a JSON object");
  if (document.contains("architecture")) {
    return Failure(
        "it has Timeloop's own keys, under 'architecture'; write the keys that 'tailors settings' "
        "lists, such as 'sram: {size: 2MB}'");
  }
  if (document.value("schema", Json("tailors.architecture/1")) != "tailors.architecture/1") {
    return Failure("its schema is ", DumpJson(document["schema"]), ", not tailors.architecture/1");
  }
  settings.architecture = DefaultArchitecture();
  settings.accelergy.reset();
  settings.arch.clear();
  if (std::exchange(settings.variants_of_the_architecture, {}) == settings.variants)
    settings.variants = Settings().variants;
  if (document.contains("arch") && !document.contains("levels"))
    return Failure("arch only names a sweep's machine; build on a preset with extends");
  if (document.contains("extends")) {
    const std::string base = JsonToText(document["extends"]);
    if (const auto other = other_bases.find(absl::AsciiStrToLower(base));
        other != other_bases.end()) {
      settings.architecture = other->second.architecture;
      settings.variants = settings.variants_of_the_architecture = other->second.variants;
    } else if (PresetText(base)) {
      TAILORS_RETURN_IF_ERROR(ApplyArchitecture(base, settings));
    } else {
      return Failure("extends: ", Quoted(base), " is not one of ",
                     absl::StrJoin(PresetNames(), ", "));
    }
  }
  if (document.contains("accelergy"))
    TAILORS_RETURN_IF_ERROR(At("accelergy", apply_accelergy(document["accelergy"])));
  TAILORS_ASSIGN_OR_RETURN(std::vector<Assignment> assignments, SettingsIn(document));
  TAILORS_RETURN_IF_ERROR(file.Check(assignments, ""));
  TAILORS_RETURN_IF_ERROR(Assign(assignments, settings));
  SplitSramAsSized(assignments, settings.architecture);
  if (document.contains("variants")) settings.variants_of_the_architecture = settings.variants;
  return assignments;
}

}  // namespace

std::vector<std::string> PresetNames() {
  std::vector<std::string> names;
  for (const auto& [path, text] : EmbeddedFiles()) {
    absl::string_view name = path;
    if (absl::ConsumePrefix(&name, "presets/"))
      names.emplace_back(absl::StripSuffix(name, ".json"));
  }
  std::sort(names.begin(), names.end());
  return names;
}

absl::Status ApplyArchitecture(const std::string& preset_or_path, Settings& settings) {
  std::vector<std::string> warnings;
  return LoadArchitecture(preset_or_path, settings, warnings);
}

absl::Status LoadArchitecture(const std::string& preset_or_path, Settings& settings,
                              std::vector<std::string>& warnings, const AccelergyOptions& given,
                              const OtherBases& other_bases) {
  const std::optional<absl::string_view> preset = PresetText(preset_or_path);
  std::error_code ignored;
  if (!preset && preset_or_path.find_first_of("/.") == std::string::npos &&
      !std::filesystem::exists(preset_or_path, ignored)) {
    return WrongCall("unknown architecture ", Quoted(preset_or_path),
                     "; use a JSON or YAML file, or one of ", absl::StrJoin(PresetNames(), ", "));
  }
  SettingsFile file;
  if (preset) {
    TAILORS_ASSIGN_OR_RETURN(file.document, ParseJson(*preset, preset_or_path));
  } else {
    TAILORS_ASSIGN_OR_RETURN(file, SettingsFile::Read(preset_or_path));
  }
  const auto assignments =
      ApplyDocument(std::move(file), settings, other_bases, [&](const Json& section) {
        return ApplyAccelergy(section, std::filesystem::path(preset_or_path).parent_path(), given,
                              settings, warnings);
      });
  if (!assignments.ok()) return Failure(preset_or_path, ": ", assignments.status().message());
  WarnOfContradictions(preset_or_path, *assignments, settings, warnings);
  return absl::OkStatus();
}

absl::StatusOr<FileContents> ContentsOfArchitecture(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const SettingsFile file, SettingsFile::Read(path));
  if (!file.document.is_object()) return Failure(path, ": an architecture is a JSON object");
  TAILORS_ASSIGN_OR_RETURN(std::vector<Assignment> assignments, SettingsIn(file.document));
  return FileContents{JsonToText(file.document.value("name", Json(""))),
                      JsonToText(file.document.value("description", Json(""))),
                      JsonToText(file.document.value("extends", Json(""))), std::move(assignments)};
}

bool IsPreset(absl::string_view name) { return PresetText(name).has_value(); }

}  // namespace tailors::internal
