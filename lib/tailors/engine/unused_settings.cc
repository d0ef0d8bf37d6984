#include "tailors/engine/unused_settings.h"

#include "absl/strings/str_join.h"
#include "tailors/variants/registry.h"

namespace tailors::internal {
namespace {

bool MovesAnyTiles(const Setting& setting, const Settings& point) {
  return std::ranges::any_of(point.VariantsToRun(), [&](const std::string& variant) {
    return setting.MovesTiles(BasisOfVariant(variant));
  });
}

std::string WhyOverridden(const Setting& setting, const PointList& points) {
  const std::string value = AssignmentText(setting, points[0]);
  const bool swept =
      points.AnyOf([&](const Settings& point) { return AssignmentText(setting, point) != value; });
  if (swept) return "the grid sets it";
  if (value.empty()) {
    return setting.key == "dram.bandwidth" ? "dram.bytes_per_cycle is given too"
                                           : "the capacities that it sets are given too";
  }
  if (const DataflowTraits& dataflow = TraitsOf(points[0].architecture.dataflow);
      setting.key == "variants" && !dataflow.cuts_tiles)
    return absl::StrCat("dataflow=", dataflow.name, " cuts no tiles, so only untiled runs");
  const bool fixed_alone = setting.type.kind == SettingType::Kind::kList && points[0].tiles;
  return absl::StrCat(value, " is in force",
                      fixed_alone ? "; with tiles, others run only if 'fixed' is among them" : "");
}

// Empty if the assignment is used.
std::string WhyUnused(const Assignment& assignment, const PointList& points, Stages stages) {
  const absl::StatusOr<const Setting*> found = FindSetting(assignment.key);
  if (!found.ok() || (*found)->stages == 0) return "";
  const Setting& setting = **found;

  if (!setting.Affects(stages)) {
    return absl::StrCat("it is for ", absl::StrJoin(StageNames(setting.stages), " and "),
                        ", which this command does not do");
  }
  if (!points.AnyOf([&](const Settings& point) { return IsInForce(assignment, point); }))
    return WhyOverridden(setting, points);
  const Condition& condition = setting.only_if;
  const auto suits = [&](const Settings& point) { return condition.SuitsDataflow(point); };
  if (!points.AnyOf(suits)) return absl::StrCat("it needs ", DataflowsThat(condition.trait));
  if (condition.holds != nullptr &&
      !points.AnyOf([&](const Settings& point) { return suits(point) && condition.holds(point); }))
    return absl::StrCat("it needs ", condition.text);
  if ((setting.stages & stages) == kTiling &&
      !points.AnyOf([&](const Settings& point) { return MovesAnyTiles(setting, point); })) {
    return absl::StrCat("the tiles of ", absl::StrJoin(points[0].VariantsToRun(), ", "),
                        " do not depend on it");
  }
  return "";
}

}  // namespace

std::vector<std::string> UnusedSettings(std::span<const Assignment> given, const PointList& points,
                                        Stages stages) {
  std::vector<std::string> warnings;
  for (const Assignment& assignment : given) {
    const std::string why = points.empty() ? "" : WhyUnused(assignment, points, stages);
    if (!why.empty())
      warnings.push_back(
          absl::StrCat(assignment.key, "=", assignment.value, " has no effect: ", why));
  }
  return warnings;
}

}  // namespace tailors::internal
