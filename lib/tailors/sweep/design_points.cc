#include "tailors/sweep/design_points.h"

#include <set>

#include "absl/strings/str_join.h"
#include "tailors/config/accelergy.h"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/study/designs/equal_terms.h"

namespace tailors::internal {
namespace {

absl::Status CheckEqualTerms(const Study& study) {
  if (!study.arch.empty()) return CheckCommonSetting({"arch", study.arch}, false);
  for (const Assignment& assignment : study.given)
    TAILORS_RETURN_IF_ERROR(CheckCommonSetting(assignment, false));
  for (const GridAxis& axis : study.grid) {
    for (const std::string& value : axis.values)
      TAILORS_RETURN_IF_ERROR(CheckCommonSetting({axis.key, value}, true));
  }
  return absl::OkStatus();
}

// The settings that the user gave for all designs, except those that CommonMachineText() already
// describes.
std::vector<std::string> OtherSettingsOf(const Study& study) {
  constexpr std::array kSaid = {"b",
                                "reorder",
                                "sram.size",
                                "pe.count",
                                "clock_ghz",
                                "dram.bandwidth",
                                "dram.bytes_per_cycle",
                                "dram.burst_bytes",
                                "precision",
                                "storage",
                                "index_bits"};
  std::vector<std::string> given;
  for (const Assignment& assignment : study.given) {
    if (std::ranges::count(kSaid, assignment.key) == 0 &&
        std::ranges::count(study.grid, assignment.key, &GridAxis::key) == 0 &&
        IsInForce(assignment, study.base))
      given.push_back(absl::StrCat(assignment.key, "=", assignment.value));
  }
  if (const auto& table = study.base.accelergy; table && !table->options.table.empty())
    given.push_back("the energies of " + table->options.table);
  return given;
}

// Warns, once for each architecture file, of its settings that the common machine overrides.
void WarnOfReplaced(std::span<const Design> designs, std::span<const Settings> points,
                    const Messages& messages) {
  std::set<std::string> told;
  for (const Design& design : designs) {
    if (design.path.empty() || !told.insert(design.path).second) continue;
    const auto is_charged_run = [&](size_t i) {
      const Design& own = *std::ranges::find(designs, points[i].arch, &Design::name);
      return own.path == design.path && (i == 0 || points[i - 1].arch != points[i].arch);
    };
    std::vector<std::string> replaced;
    for (const Assignment& assignment : design.in_file) {
      bool holds = false;
      for (size_t i = 0; i < points.size() && !holds; ++i) {
        StopIfAsked();
        holds = is_charged_run(i) && IsInForce(assignment, points[i]);
      }
      if (!holds) replaced.push_back(absl::StrCat(assignment.key, "=", assignment.value));
    }
    if (replaced.empty()) continue;
    messages.warn(absl::StrCat(design.path, ": the common machine replaces ",
                               absl::StrJoin(replaced, ", "),
                               ". A design keeps only its mechanism and the proportions of its "
                               "buffers; --set changes the machine for all"));
  }
}

}  // namespace

std::vector<Lineup::Value> ValuesOf(const Study& study, const Settings& machine) {
  std::vector<Lineup::Value> values;
  for (const GridAxis& axis : study.grid) {
    const Setting& setting = *FindSetting(axis.key).value();
    values.push_back({axis.key, TextOf(setting.type.get(machine).value_or(std::string())),
                      LabelOf(setting, machine)});
  }
  return values;
}

absl::StatusOr<DesignPoints> PointsOfDesigns(const Study& study, const ComparedDesigns& words,
                                             Refusals& refusals, const Messages& messages) {
  TAILORS_RETURN_IF_ERROR(CheckEqualTerms(study));
  std::vector<std::string> warnings;
  TAILORS_ASSIGN_OR_RETURN(const std::vector<Design> designs, FindDesigns(words.designs, warnings));
  messages.Warn(warnings);
  DesignPoints made;
  TAILORS_ASSIGN_OR_RETURN(made.lineup.baseline, FindBaseline(words.baseline, designs));
  for (const Design& design : designs)
    made.lineup.designs.push_back({design.name, design.description});
  TAILORS_ASSIGN_OR_RETURN(
      const PointList machines,
      study.ListPoints(refusals, [](const Settings&) { return absl::OkStatus(); }));
  if (machines.size() * designs.size() > Study::kMaxPoints)
    return WrongCall("the grid times the designs has more than the limit of ", Study::kMaxPoints,
                     " points");
  const std::vector<Assignment> given = study.Expected();
  const auto add_runs_on = [&](const Settings& machine) -> absl::Status {
    for (size_t i = 0; i < designs.size(); ++i) {
      TAILORS_ASSIGN_OR_RETURN(const std::vector<Settings> runs,
                               RunsOf(designs[i], machine, given));
      made.lineup.designs[i].also_free = runs.size() > 1;
      made.points.insert(made.points.end(), runs.begin(), runs.end());
    }
    return absl::OkStatus();
  };
  for (size_t i = 0; i < machines.size(); ++i) {
    const Settings machine = machines[i];
    const size_t before = made.points.size();
    if (const absl::Status status = add_runs_on(machine); !status.ok()) {
      made.points.resize(before);
      refusals.Add(status);
      continue;
    }
    made.lineup.machines.push_back(ValuesOf(study, machine));
  }
  made.lineup.given = OtherSettingsOf(study);
  if (!made.points.empty()) WarnOfReplaced(designs, made.points, messages);
  return made;
}

}  // namespace tailors::internal
