#include "tailors/sweep/prepare.h"

#include <map>

#include "tailors/config/settings_file.h"
#include "tailors/engine/run.h"
#include "tailors/study/designs/equal_terms.h"
#include "tailors/sweep/layers.h"
#include "tailors/sweep/outputs.h"
#include "tailors/sweep/plan.h"
#include "tailors/sweep/tell_passed_over.h"

namespace tailors::internal {
namespace {

absl::StatusOr<Study> MakeStudy(const std::vector<std::string>& paths,
                                const std::vector<std::string>& axes, GivenSettings& given,
                                Settings base) {
  Study study;
  study.base = std::move(base);
  for (const std::string& path : paths) {
    if (HasSettingsExtension(path)) {
      TAILORS_RETURN_IF_ERROR(study.ReadFile(path));
    } else {
      study.paths.push_back(path);
    }
  }
  TAILORS_ASSIGN_OR_RETURN(study.base, given.Resolve(study.base));
  study.given.insert(study.given.end(), given.assignments().begin(), given.assignments().end());
  for (const std::string& axis : axes) TAILORS_RETURN_IF_ERROR(study.AddAxis(axis));
  given.messages().Warn(study.warnings);
  if (!given.arch().empty() && std::ranges::count(study.grid, "arch", &GridAxis::key) != 0)
    return WrongCall("--arch and --grid arch both give the architecture");
  return study;
}

// A grid may cross settings of which only some go together. The others are left out, with a warning
// for each reason. Returns those warnings. It is an error if no point is left.
absl::StatusOr<std::vector<std::string>> TellOfRefusals(const std::vector<absl::Status>& refusals,
                                                        bool has_points, const Messages& messages) {
  if (!has_points && !refusals.empty()) return refusals[0];
  std::map<std::string, Count> refused;
  for (const absl::Status& status : refusals) ++refused[std::string(status.message())];
  std::vector<std::string> warnings;
  warnings.reserve(refused.size());
  for (const auto& [reason, count] : refused)
    warnings.push_back(
        absl::StrCat("the sweep leaves out ", count, " of the grid's points: ", reason));
  messages.Warn(warnings);
  return warnings;
}

void TellOfOlderRows(const std::string& folder, const Messages& messages) {
  const absl::StatusOr<Plan> earlier = Plan::Read(folder);
  if (!earlier.ok() || earlier->model_version == kModelVersion) return;
  messages.say(absl::StrCat(folder, " holds rows of model version ", earlier->model_version,
                            ", and this release has ", kModelVersion,
                            ", so they are computed again"));
}

// Adds the matrices to a sweep that has its points.
absl::StatusOr<PreparedSweep> WithMatrices(PreparedSweep sweep, const Study& study,
                                           const std::string& folder, const GivenSettings& given) {
  given.WarnOfUnused(study.Expected(), sweep.points, kAllStages);
  TAILORS_ASSIGN_OR_RETURN(const FoundFiles found,
                           SearchForMatrices(study.paths, folder, sweep.points[0].reader));
  TellWhatWasPassedOver(found, given.messages());
  if (!folder.empty()) {
    TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(folder, sweep.lineup.has_value()));
    TellOfOlderRows(folder, given.messages());
  }
  const bool picks = std::ranges::any_of(
      sweep.points, [](const Settings& point) { return !point.reader.member.empty(); });
  sweep.matrices = picks ? found.matrices : WithLayers(found.matrices);
  return sweep;
}

}  // namespace

absl::StatusOr<PreparedSweep> PrepareSweep(const std::vector<std::string>& paths,
                                           const std::vector<std::string>& axes,
                                           const std::string& folder, GivenSettings& given) {
  TAILORS_ASSIGN_OR_RETURN(const Study study, MakeStudy(paths, axes, given, Settings()));
  std::vector<absl::Status> refusals;
  TAILORS_ASSIGN_OR_RETURN(std::vector<Settings> points, study.Points(&refusals));
  std::erase_if(points, [&](const Settings& point) {
    const absl::Status status = CheckRunnable(point);
    if (!status.ok()) refusals.push_back(status);
    return !status.ok();
  });
  TAILORS_RETURN_IF_ERROR(TellOfRefusals(refusals, !points.empty(), given.messages()).status());
  return WithMatrices({{}, std::move(points)}, study, folder, given);
}

absl::StatusOr<PreparedSweep> PrepareComparison(const std::vector<std::string>& paths,
                                                const std::vector<std::string>& axes,
                                                const ComparedDesigns& designs,
                                                const std::string& folder, GivenSettings& given) {
  // These come first, since a size that is refused here may also contradict the common machine's.
  if (!given.arch().empty()) return CheckCommonSetting({"arch", given.arch()}, false);
  for (const Assignment& assignment : given.assignments())
    TAILORS_RETURN_IF_ERROR(CheckCommonSetting(assignment, false));
  TAILORS_ASSIGN_OR_RETURN(const Study study, MakeStudy(paths, axes, given, CommonMachine()));
  std::vector<absl::Status> refusals;
  TAILORS_ASSIGN_OR_RETURN(DesignPoints made,
                           PointsOfDesigns(study, designs, refusals, given.messages()));
  TAILORS_ASSIGN_OR_RETURN(made.lineup.refused,
                           TellOfRefusals(refusals, !made.points.empty(), given.messages()));
  return WithMatrices({{}, std::move(made.points), std::move(made.lineup)}, study, folder, given);
}

}  // namespace tailors::internal
