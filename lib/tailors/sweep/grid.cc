#include "tailors/sweep/grid.h"

#include <filesystem>
#include <map>
#include <set>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/base/hash.h"
#include "tailors/base/parallel.h"
#include "tailors/config/presets.h"
#include "tailors/config/settings_file.h"
#include "tailors/config/slips.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

absl::Status TooManyPoints() {
  return WrongCall("the grid has more than the limit of ", Study::kMaxPoints, " points");
}

absl::Status PutAxis(const std::string& typed_key, const std::vector<std::string>& words,
                     Study& study) {
  const std::string key = KeyAsListed(Trim(typed_key));
  GridAxis axis{key, {}};
  for (const std::string& word : words) {
    const std::pair<absl::string_view, absl::string_view> ends = absl::StrSplit(word, "..");
    const std::optional<Count> first = ParseWhole(ends.first);
    const std::optional<Count> last = ParseWhole(ends.second);
    if (!first || !last || *first > *last) {
      axis.values.push_back(word);
      continue;
    }
    if (*last - *first >= Study::kMaxPoints || axis.values.size() > Study::kMaxPoints)
      return TooManyPoints();
    for (Count i = 0; i <= *last - *first; ++i) axis.values.push_back(absl::StrCat(*first + i));
  }
  if (axis.values.empty()) return WrongCall("the grid has no values for ", Quoted(key));
  for (const std::string& value : axis.values) {
    StopIfAsked();
    TAILORS_RETURN_IF_ERROR(CheckValue({key, value}));
  }
  for (const GridAxis& earlier : study.grid) {
    if (earlier.key != key) continue;
    const absl::flat_hash_set<absl::string_view> now(axis.values.begin(), axis.values.end());
    const auto lost = std::ranges::find_if(
        earlier.values, [&](const std::string& value) { return !now.contains(value); });
    if (lost != earlier.values.end()) study.given.push_back({key, *lost});
  }
  std::erase_if(study.grid, [&](const GridAxis& other) { return other.key == key; });
  study.grid.push_back(std::move(axis));
  return absl::OkStatus();
}

absl::Status ApplyStudy(const SettingsFile& file, const std::filesystem::path& folder,
                        Study& study) {
  const Json& document = file.document;
  if (!document.is_object()) return Failure("a study is a JSON object");
  for (const auto& [key, value] : document.items()) {
    const std::set<std::string> known = {"$schema", "schema",   "description", "matrices",
                                         "arch",    "settings", "grid"};
    if (!known.contains(key))
      return Failure("unknown key ", Quoted(key), "; there are matrices, arch, settings and grid",
                     key == "layers" ? ". Give a list of layers to 'tailors network'" : "");
  }
  if (document.value("schema", Json("tailors.study/1")) != "tailors.study/1")
    return Failure("its schema is not tailors.study/1");
  for (const Json& path : document.value("matrices", Json::array())) {
    if (!path.is_string()) return Failure("matrices: ", DumpJson(path), " is not a path");
    study.paths.push_back(folder / path.get<std::string>());
  }
  const auto placed_arch = [&](const std::string& arch) {
    return IsPreset(arch) ? arch : (folder / arch).string();
  };
  if (document.contains("arch")) {
    study.arch = JsonToText(document["arch"]);
    TAILORS_RETURN_IF_ERROR(LoadArchitecture(placed_arch(study.arch), study.base, study.warnings));
  }
  const auto placed = [&](const std::string& b) { return IsFile(b) ? (folder / b).string() : b; };
  TAILORS_ASSIGN_OR_RETURN(std::vector<Assignment> settings,
                           AssignmentsOf(document.value("settings", Json::object())));
  TAILORS_RETURN_IF_ERROR(file.Check(settings, "settings."));
  TAILORS_RETURN_IF_ERROR(Assign(settings, study.base));
  study.base.b = placed(study.base.b);
  for (Assignment& assignment : settings) {
    if (assignment.key == "arch") return Failure("arch stands beside settings, not among them");
    if (assignment.key == "b") assignment.value = study.base.b;
    study.given.push_back(assignment);
  }
  return ForEachSetting(
      document.value("grid", Json::object()), [&](const std::string& key, const Json& values) {
        std::vector<std::string> words;
        for (const Json& value : values)
          words.push_back(key == "b"      ? placed(SettingText(value))
                          : key == "arch" ? placed_arch(SettingText(value))
                                          : SettingText(value));
        const absl::Status status = PutAxis(key, words, study);
        const auto line = file.lines.find("grid." + key);
        return line == file.lines.end() ? status : At(absl::StrCat("line ", line->second), status);
      });
}

// The study's settings on another machine. What the user gave, and any energy table, still hold.
absl::StatusOr<Settings> OnMachine(const std::string& arch, const Study& study) {
  Settings settings = study.base;
  TAILORS_RETURN_IF_ERROR(ApplyArchitecture(std::string(Trim(arch)), settings));
  if (const auto& table = study.base.accelergy; table != nullptr && !table->options.table.empty()) {
    std::vector<std::string> told_already;
    TAILORS_RETURN_IF_ERROR(
        TakeAccelergyTable(table->options, settings.architecture.energy, told_already).status());
  }
  TAILORS_RETURN_IF_ERROR(Assign(study.given, settings));
  settings.arch = IsPreset(Trim(arch)) ? absl::AsciiStrToLower(Trim(arch)) : arch;
  return settings;
}

// Every combination of the axes' values, by its number.
struct Crossing {
  static absl::StatusOr<Crossing> Of(const Study& study) {
    Crossing all{study.base, study.grid};
    for (const GridAxis& axis : study.grid) {
      all.count *= axis.values.size();
      if (all.count > Study::kMaxPoints) return TooManyPoints();
    }
    // A specific setting that the user gave stays in force while a broader one is swept: one
    // operand's capacity while that of both is, and `glb.size` while `sram.size` is.
    const bool sweeps_sram = std::ranges::count(study.grid, "sram.size", &GridAxis::key) != 0;
    std::ranges::copy_if(
        study.given, std::back_inserter(all.kept), [&](const Assignment& assignment) {
          return (IsPart(assignment) || (sweeps_sram && assignment.key == "glb.size")) &&
                 IsInForce(assignment, study.base);
        });
    for (const GridAxis& axis : study.grid) {
      if (axis.key != "arch") continue;
      for (const std::string& name : axis.values) {
        TAILORS_ASSIGN_OR_RETURN(all.machines[name], OnMachine(name, study));
      }
    }
    return all;
  }

  absl::StatusOr<Settings> At(Count number) const {
    std::vector<Assignment> values = kept;
    const Settings* machine = &base;
    Count stride = count;
    for (const GridAxis& axis : grid) {
      stride /= axis.values.size();
      const std::string& value = axis.values[number / stride % axis.values.size()];
      if (axis.key == "arch") {
        machine = &machines.at(value);
      } else {
        values.push_back({axis.key, value});
      }
    }
    Settings point = *machine;
    TAILORS_RETURN_IF_ERROR(Assign(values, point));
    return point;
  }

  Settings base;
  std::vector<GridAxis> grid;
  Count count = 1;
  std::vector<Assignment> kept{};
  std::map<std::string, Settings> machines{};  // By the value of the axis `arch`.
};

}  // namespace

absl::Status Study::AddAxis(absl::string_view text) {
  if (!absl::StrContains(text, '=')) return WrongCall(Quoted(text), " is not KEY=V1,V2,...");
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, absl::MaxSplits('=', 1));
  const char separator =
      KeyAsListed(parts.first) == "tiles" || absl::StrContains(parts.second, ';') ? ';' : ',';
  const std::vector<std::string> values =
      absl::StrSplit(parts.second, separator, absl::SkipWhitespace());
  if (separator == ',')
    std::ranges::copy(SlipsInAxis(KeyAsListed(parts.first), values), std::back_inserter(warnings));
  return PutAxis(parts.first, values, *this);
}

absl::Status Study::ReadFile(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const SettingsFile file, SettingsFile::Read(path));
  const absl::Status status = ApplyStudy(file, std::filesystem::path(path).parent_path(), *this);
  return status.ok() ? status : Failure(path, ": ", status.message());
}

absl::StatusOr<PointList> Study::ListPoints(
    Refusals& refusals, absl::FunctionRef<absl::Status(const Settings&)> check) const {
  TAILORS_ASSIGN_OR_RETURN(Crossing all, Crossing::Of(*this));
  std::vector<uint32_t> kept;
  absl::flat_hash_set<std::array<char, Hasher::kHexDigits>> seen;
  struct Judged {
    std::string hash;  // Empty if the point has no settings.
    absl::Status status;
  };
  MapInOrder(
      all.count,
      [&](size_t i) -> Judged {
        const absl::StatusOr<Settings> point = all.At(i);
        if (!point.ok()) return {"", point.status()};
        return {HashOf(DumpJson(point->ToJson())), check(*point)};
      },
      [&](size_t i, const Judged& point) {
        std::array<char, Hasher::kHexDigits> hash{};
        if (point.hash.copy(hash.data(), hash.size()) > 0 && !seen.insert(hash).second) return;
        if (point.status.ok()) {
          kept.push_back(static_cast<uint32_t>(i));
        } else {
          refusals.Add(point.status);
        }
      });
  const auto recipe = std::make_shared<const std::pair<Crossing, std::vector<uint32_t>>>(
      std::move(all), std::move(kept));
  return PointList(recipe->second.size(),
                   [recipe](size_t i) { return recipe->first.At(recipe->second[i]).value(); });
}

absl::StatusOr<std::vector<Settings>> Study::Points() const {
  Refusals refusals;
  TAILORS_ASSIGN_OR_RETURN(const PointList list,
                           ListPoints(refusals, [](const Settings&) { return absl::OkStatus(); }));
  TAILORS_RETURN_IF_ERROR(refusals.first());
  std::vector<Settings> points;
  points.reserve(list.size());
  for (size_t i = 0; i < list.size(); ++i) points.push_back(list[i]);
  return points;
}

std::vector<Assignment> Study::Expected() const {
  std::vector<Assignment> expected = given;
  for (const GridAxis& axis : grid) {
    if (!axis.values.empty()) expected.push_back({axis.key, axis.values[0]});
  }
  return expected;
}

}  // namespace tailors::internal
