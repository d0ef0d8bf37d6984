#include "tailors/sweep/prepare.h"

#include <set>

#include "tailors/base/memory.h"
#include "tailors/config/settings_file.h"
#include "tailors/engine/operand_b.h"
#include "tailors/engine/run.h"
#include "tailors/io/choose_variable.h"
#include "tailors/study/designs/equal_terms.h"
#include "tailors/sweep/dry_run.h"
#include "tailors/sweep/find_layers.h"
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
    if (HasSettingsExtension(path) && !IsShardIndex(path)) {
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
absl::StatusOr<std::vector<std::string>> TellOfRefusals(const Refusals& refusals, bool has_points,
                                                        const Messages& messages) {
  if (!has_points) TAILORS_RETURN_IF_ERROR(refusals.first());
  std::vector<std::string> warnings = refusals.Warnings();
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

// A sweep that has its points and no matrices yet, and the study that they came from.
struct SweepPoints {
  Study study;
  PreparedSweep sweep;
  // A sentence for each reason that points of the grid are left out.
  std::vector<std::string> refused;
};

absl::StatusOr<SweepPoints> PlainPoints(const std::vector<std::string>& paths,
                                        const std::vector<std::string>& axes, const char* b,
                                        GivenSettings& given) {
  Settings base;
  TAILORS_RETURN_IF_ERROR(base.Set("b", b));
  TAILORS_ASSIGN_OR_RETURN(Study study, MakeStudy(paths, axes, given, base));
  Refusals refusals;
  TAILORS_ASSIGN_OR_RETURN(PointList points, study.ListPoints(refusals, [](const Settings& point) {
    return CheckRunnable(point);
  }));
  TAILORS_ASSIGN_OR_RETURN(std::vector<std::string> refused,
                           TellOfRefusals(refusals, !points.empty(), given.messages()));

  return SweepPoints{std::move(study), {{}, std::move(points)}, std::move(refused)};
}

absl::StatusOr<SweepPoints> ComparedPoints(const std::vector<std::string>& paths,
                                           const std::vector<std::string>& axes, const char* b,
                                           const ComparedDesigns& designs, GivenSettings& given) {
  // These checks come before the settings are resolved. A buffer size that they refuse may also
  // contradict the common machine's SRAM, which would give a less helpful message.
  if (!given.arch().empty()) return CheckCommonSetting({"arch", given.arch()}, false);
  for (const Assignment& assignment : given.assignments())
    TAILORS_RETURN_IF_ERROR(CheckCommonSetting(assignment, false));
  Settings base = CommonMachine();
  TAILORS_RETURN_IF_ERROR(base.Set("b", b));
  TAILORS_ASSIGN_OR_RETURN(Study study, MakeStudy(paths, axes, given, base));
  Refusals refusals;
  TAILORS_ASSIGN_OR_RETURN(DesignPoints made,
                           PointsOfDesigns(study, designs, refusals, given.messages()));
  TAILORS_ASSIGN_OR_RETURN(made.lineup.refused,
                           TellOfRefusals(refusals, !made.points.empty(), given.messages()));

  SweepPoints compared{std::move(study), {}, made.lineup.refused};
  compared.sweep.points = std::move(made.points);
  compared.sweep.lineup = std::move(made.lineup);
  return compared;
}

// Refuses the setting `groups` where it would apply to several layers of a checkpoint, since they
// do not all have the same groups.
absl::Status CheckGroups(const PreparedSweep& sweep) {
  const auto layers = std::ranges::count_if(
      sweep.matrices, [](const MatrixPath& matrix) { return !matrix.layer.empty(); });
  if (layers < 2 ||
      !sweep.points.AnyOf([](const Settings& point) { return point.reader.groups > 1; }))
    return absl::OkStatus();
  return WrongCall(
      "groups would apply to every layer. Give it to each grouped one in a list of layers, which "
      "'tailors network --list' prints; or pick one with --member");
}

absl::Status CheckFolder(const PreparedSweep& sweep, const std::string& folder,
                         const Messages& messages) {
  if (folder.empty()) return absl::OkStatus();
  TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(folder, KindOfSweep(sweep.lineup, sweep.network)));
  TellOfOlderRows(folder, messages);
  return absl::OkStatus();
}

// This only warns: the rows are kept if the merge runs out of memory, so the sweep may still be
// worth running.
void WarnOfMemory(const PreparedSweep& sweep, const Messages& messages) {
  const Count bytes = BookkeepingBytes(KindOfSweep(sweep.lineup, sweep.network),
                                       sweep.matrices.size(), sweep.points);
  if (bytes <= MemoryLimitBytes()) return;
  messages.warn(absl::StrCat(
      "planning and merging this sweep take about ", FormatBytes(static_cast<double>(bytes)),
      " of memory, and there are ", FormatBytes(static_cast<double>(MemoryLimitBytes())),
      " here. Split the grid, or give --out and run 'tailors merge' where there is more"));
}

absl::StatusOr<PreparedSweep> WithMatrices(SweepPoints made, const std::string& folder,
                                           const GivenSettings& given) {
  PreparedSweep& sweep = made.sweep;
  const Messages& messages = given.messages();
  given.WarnOfUnused(made.study.Expected(), sweep.points, kAllStages);
  const ReadOptions options = sweep.points[0].reader;
  TAILORS_ASSIGN_OR_RETURN(const FoundFiles found,
                           SearchForMatrices(made.study.paths, folder, options));
  TellWhatWasPassedOver(found, messages);
  TAILORS_RETURN_IF_ERROR(CheckFolder(sweep, folder, messages));
  const bool picks =
      sweep.points.AnyOf([](const Settings& point) { return !point.reader.member.empty(); });
  FoundLayers layers = picks ? FoundLayers{found.matrices, {}, {}}
                             : WithLayers(found.matrices, LayersFor::kSweep, options);
  for (const PassedOverGroup& group : layers.passed_over) messages.say(group.Sentence());
  if (const auto warning = WarningOfLooseMasks(layers.matrices)) messages.warn(*warning);
  if (layers.matrices.empty()) return Failure("no matrices were found");
  sweep.matrices = std::move(layers.matrices);
  TAILORS_RETURN_IF_ERROR(CheckGroups(sweep));
  WarnOfMemory(sweep, messages);
  return std::move(sweep);
}

// Warns of settings that have no effect. Those for reading B, such as `b.format`, have one if any
// layer's own B is a file.
void WarnOfUnusedInNetwork(const SweepPoints& made, const NetworkOutline& network,
                           const GivenSettings& given) {
  for (const NetworkLayer& layer : network.layers) {
    const auto b = std::ranges::find(layer.own, "b", &Assignment::key);
    if (b == layer.own.end() || !IsFile(b->value)) continue;
    const PointList& points = made.sweep.points;
    Settings with_file = points[0];
    if (!with_file.Set("b", b->value).ok()) break;
    const auto make = [&](size_t i) { return i < points.size() ? points[i] : with_file; };
    given.WarnOfUnused(made.study.Expected(), PointList(points.size() + 1, make), kAllStages);
    return;
  }
  given.WarnOfUnused(made.study.Expected(), made.sweep.points, kAllStages);
}

// Fails if some layer has no N, and warns where the setting `b` is overruled.
absl::Status CheckWidths(const NetworkOutline& network, const std::set<std::string>& values_of_b,
                         const Messages& messages) {
  std::vector<std::string> without_n;
  Count with_n = 0;
  for (const NetworkLayer& layer : network.layers) {
    if (layer.TakesWidthOfB()) without_n.push_back(layer.name);
    if (layer.n && !HasKey(layer.own, "b")) ++with_n;
  }
  for (const std::string& b : values_of_b) {
    const bool is_made_up = IsDense(b) || IsRandom(b);
    TAILORS_ASSIGN_OR_RETURN(const ShapeOfB shape, is_made_up ? ShapeOfB::Parse(b) : ShapeOfB());
    const bool has_width = !is_made_up || shape.width;
    if (!has_width && !without_n.empty()) {
      return WrongCall("the input gives no N, the columns of B, for ", without_n.size(),
                       " of its layers (", QuotedList(without_n, 3),
                       "). Give one for all of them, as with --b ", shape.WithWidth(64),
                       "; or each layer its own, as \"n\" in a list of layers, which 'tailors "
                       "network --list' prints");
    }
    const Count overruled = network.layers.size() - without_n.size();
    if (IsRandom(b) && overruled > with_n) {
      messages.warn(absl::StrCat("b=", b, " has no effect on the ", overruled - with_n,
                                 " layers that have a b of their own"));
    }
    if (const Count unused = IsRandom(b) ? with_n : overruled; has_width && unused > 0) {
      messages.warn(absl::StrCat(IsRandom(b) ? "the N in " : "", "b=", b, " has no effect on the ",
                                 unused, " layers whose input gives their own"));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<PreparedSweep> PrepareSweep(const std::vector<std::string>& paths,
                                           const std::vector<std::string>& axes,
                                           const std::string& folder, GivenSettings& given) {
  TAILORS_ASSIGN_OR_RETURN(SweepPoints made, PlainPoints(paths, axes, kTransposeOfA, given));
  return WithMatrices(std::move(made), folder, given);
}

absl::StatusOr<PreparedSweep> PrepareComparison(const std::vector<std::string>& paths,
                                                const std::vector<std::string>& axes,
                                                const ComparedDesigns& designs,
                                                const std::string& folder, GivenSettings& given) {
  TAILORS_ASSIGN_OR_RETURN(SweepPoints made,
                           ComparedPoints(paths, axes, kTransposeOfA, designs, given));
  return WithMatrices(std::move(made), folder, given);
}

absl::StatusOr<PreparedSweep> PrepareNetwork(const std::vector<std::string>& paths,
                                             const std::vector<std::string>& axes,
                                             const std::optional<ComparedDesigns>& designs,
                                             const std::string& folder, GivenSettings& given) {
  std::vector<std::string> studies;
  std::vector<std::string> sources;
  for (const std::string& path : paths)
    (IsStudyOfANetwork(path) ? studies : sources).push_back(path);
  TAILORS_ASSIGN_OR_RETURN(
      SweepPoints made, designs ? ComparedPoints(studies, axes, kDenseOfOwnWidth, *designs, given)
                                : PlainPoints(studies, axes, kDenseOfOwnWidth, given));
  PreparedSweep& sweep = made.sweep;
  sources.insert(sources.end(), made.study.paths.begin(), made.study.paths.end());
  TAILORS_ASSIGN_OR_RETURN(NetworkOutline network,
                           FindLayers(sources, folder, sweep.points[0].reader, given.messages()));
  WarnOfUnusedInNetwork(made, network, given);
  std::set<std::string> values_of_b;
  for (size_t i = 0; i < sweep.points.size(); ++i) {
    const Settings point = sweep.points[i];
    values_of_b.insert(point.b);
    if (!sweep.lineup) network.machines.push_back(ValuesOf(made.study, point));
  }
  network.assumptions.insert(network.assumptions.end(), made.refused.begin(), made.refused.end());
  for (const auto& [layer, reason] : network.left_out)
    given.messages().warn(absl::StrCat(layer, " is left out of the totals: ", reason));
  if (sweep.lineup) network.machines = sweep.lineup->machines;
  sweep.matrices = InputsOf(network);
  TAILORS_RETURN_IF_ERROR(CheckGroups(sweep));
  if (absl::Status widths = CheckWidths(network, values_of_b, given.messages()); !widths.ok()) {
    // That a file is missing, or is of a format that is not read, matters more than its N.
    const MatrixPath& first = sweep.matrices[0];
    if (first.layer.empty())
      TAILORS_RETURN_IF_ERROR(InputReader().Read(first, sweep.points[0].reader).status());
    return widths;
  }
  sweep.network = std::move(network);
  TAILORS_RETURN_IF_ERROR(CheckFolder(sweep, folder, given.messages()));
  WarnOfMemory(sweep, given.messages());
  return std::move(sweep);
}

}  // namespace tailors::internal
