#include "tailors/config/presets.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/embedded.h"
#include "tailors/config/assignment.h"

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

// Replaces the hardware in `settings` with that of an architecture's JSON `document`. Returns the
// assignments in the document itself, without those of a preset that it extends.
absl::StatusOr<std::vector<Assignment>> ApplyDocument(
    Json document, Settings& settings,
    absl::FunctionRef<absl::Status(const Json&)> apply_accelergy) {
  if (!document.is_object()) return Failure("an architecture is a JSON object");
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
    if (!PresetText(base)) {
      return Failure("extends: ", Quoted(base), " is not one of ",
                     absl::StrJoin(PresetNames(), ", "));
    }
    TAILORS_RETURN_IF_ERROR(ApplyArchitecture(base, settings));
  }
  if (document.contains("accelergy"))
    TAILORS_RETURN_IF_ERROR(At("accelergy", apply_accelergy(document["accelergy"])));
  for (const char* key : {"$schema", "schema", "name", "description", "extends", "accelergy"})
    document.erase(key);
  TAILORS_ASSIGN_OR_RETURN(std::vector<Assignment> assignments, AssignmentsOf(document));
  TAILORS_RETURN_IF_ERROR(Assign(assignments, settings));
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
                              std::vector<std::string>& warnings, const AccelergyOptions& given) {
  const std::optional<absl::string_view> preset = PresetText(preset_or_path);
  std::error_code ignored;
  if (!preset && preset_or_path.find_first_of("/.") == std::string::npos &&
      !std::filesystem::exists(preset_or_path, ignored)) {
    return WrongCall("unknown architecture ", Quoted(preset_or_path),
                     "; use a JSON file or one of ", absl::StrJoin(PresetNames(), ", "));
  }
  TAILORS_ASSIGN_OR_RETURN(
      Json document, preset ? ParseJson(*preset, preset_or_path) : ReadJsonFile(preset_or_path));
  const auto assignments = ApplyDocument(std::move(document), settings, [&](const Json& section) {
    return ApplyAccelergy(section, std::filesystem::path(preset_or_path).parent_path(), given,
                          settings, warnings);
  });
  if (!assignments.ok()) return Failure(preset_or_path, ": ", assignments.status().message());
  const auto by_size = std::ranges::find(*assignments, "energy.by_size", &Assignment::key);
  if (by_size != assignments->end() && !IsInForce(*by_size, settings)) {
    warnings.push_back(absl::StrCat(
        preset_or_path,
        ": energy.by_size lists an energy whose number is not what the buffer's size gives, ",
        "and the number is used. Delete it to follow the size, or take it off the list"));
  }
  for (const Assignment& assignment : *assignments) {
    if (!IsSize(assignment) || IsInForce(assignment, settings)) continue;
    warnings.push_back(absl::StrCat(
        preset_or_path, ": ", assignment.key,
        " has no effect, since the file gives the capacities too; delete them to use it"));
  }
  return absl::OkStatus();
}

bool IsPreset(absl::string_view name) { return PresetText(name).has_value(); }

}  // namespace tailors::internal
