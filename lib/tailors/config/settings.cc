#include "tailors/config/settings.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/config/assignment.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/derived_energies.h"
#include "tailors/config/rate_settings.h"
#include "tailors/config/setting_table.h"

namespace tailors::internal {

bool IsFile(absl::string_view b) {
  return b != kTransposeOfA && b != kSameAsA && !IsDense(b) && !IsRandom(b);
}

bool IsDense(absl::string_view b) { return absl::StartsWith(b, kDensePrefix); }

bool IsRandom(absl::string_view b) { return absl::StartsWith(b, kRandomPrefix); }

ReadingOfB ReadingOfB::Like(const ReadOptions& options) {
  return {
      "", options.format, options.columns,
      options.FileChoosesIds() ? Ids::kAuto : static_cast<Ids>(static_cast<int>(options.ids) + 1),
      options.undirected};
}

absl::Status Settings::Set(absl::string_view key, absl::string_view value) {
  const Assignment assignment{std::string(key), std::string(value)};
  Settings changed = *this;
  TAILORS_RETURN_IF_ERROR(Assign({&assignment, 1}, changed));
  *this = std::move(changed);
  return absl::OkStatus();
}

absl::Status Settings::Derive() {
  architecture.widths.dense_b = IsDense(b);
  absl::Status status = UpdateCapacities(architecture);
  status.Update(UpdateBandwidth(architecture));
  UpdateEnergies(architecture);
  return status;
}

absl::Status Settings::Set(absl::string_view assignment) {
  TAILORS_ASSIGN_OR_RETURN(const Assignment parsed, Assignment::Parse(assignment));
  return Set(parsed.key, parsed.value);
}

absl::StatusOr<Settings> Settings::With(std::span<const std::string> assignments) const {
  Settings changed = *this;
  // A program may have written to the fields themselves.
  TAILORS_RETURN_IF_ERROR(changed.Derive());
  for (const std::string& assignment : assignments)
    TAILORS_RETURN_IF_ERROR(changed.Set(assignment));
  return changed;
}

absl::Status Settings::Apply(const Json& object) {
  TAILORS_ASSIGN_OR_RETURN(const std::vector<Assignment> assignments, AssignmentsOf(object));
  return Assign(assignments, *this);
}

Json Settings::ToJson() const {
  Json json = Json::object();
  for (const Setting& setting : SettingTable()) {
    const std::optional<SettingValue> value = setting.type.get(*this);
    if (!value) continue;
    Json listed = JsonOf(*value);
    // A specific key that has the value of its broader one is left out, unless it is a width or a
    // format that was given.
    const auto whole = setting.part_of.empty() ? json.end() : json.find(setting.part_of);
    const bool is_own = setting.IsWidthOfOneMatrix() && !setting.IsDerivedIn(*this);
    if (whole == json.end() || *whole != listed || is_own) json[setting.key] = std::move(listed);
  }
  return json;
}

std::vector<std::string> Settings::VariantsToRun() const {
  if (!TraitsOf(architecture.dataflow).cuts_tiles) return {kUntiledVariant};
  const bool has_fixed = std::count(variants.begin(), variants.end(), kFixedVariant) != 0;
  return tiles && !has_fixed ? std::vector<std::string>{kFixedVariant} : variants;
}

CountOptions Settings::counting() const {
  // Below this tolerance, a sample would cost about as much as a count in full.
  constexpr double kLeastForSampling = 0.001;
  constexpr double kShareOfTolerance = 0.2;
  CountOptions options{output_counts, output_budget, tiler.seed};
  if (tolerance < kLeastForSampling) {
    options.method = Counting::kExact;
  } else {
    options.half_width = std::min(options.half_width, kShareOfTolerance * tolerance);
  }
  return options;
}

absl::StatusOr<Settings> StoredSettings(Json object) {
  Settings settings;
  if (!object.contains("levels")) settings.architecture = Architecture();  // Release 0.1.0's.
  if (!object.contains("glb.capacity.z"))
    settings.architecture.glb_outputs = Architecture::kUnlimitedOutputs;
  if (object.contains("variants")) {
    settings.variants.clear();
    for (const Json& name : object["variants"]) settings.variants.push_back(JsonToText(name));
    object.erase("variants");
  }
  if (object.contains("keep")) AllowKeepPolicyName(JsonToText(object["keep"]));
  if (object.contains("cache.policy")) AllowCachePolicyName(JsonToText(object["cache.policy"]));
  const absl::Status status = settings.Apply(object);
  if (!status.ok()) return Failure(status.message());
  // Up to release 0.2.0, B was read with A's settings.
  if (!object.contains("b.format") && IsFile(settings.b))
    settings.b_reader = ReadingOfB::Like(settings.reader);
  return settings;
}

std::string SettingText(const Json& value) {
  if (!value.is_array()) return JsonToText(value);
  return absl::StrJoin(value, ",",
                       [](std::string* out, const Json& item) { *out += JsonToText(item); });
}

absl::Status ForEachSetting(
    const Json& object, const std::function<absl::Status(const std::string&, const Json&)>& visit) {
  if (!object.is_object())
    return WrongCall("settings must be a JSON object, not ", object.type_name());
  for (const auto& item : object.items()) {
    const auto nested = [&](const std::string& key, const Json& value) {
      return visit(absl::StrCat(item.key(), ".", key), value);
    };
    TAILORS_RETURN_IF_ERROR(item.value().is_object() ? ForEachSetting(item.value(), nested)
                                                     : visit(item.key(), item.value()));
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
