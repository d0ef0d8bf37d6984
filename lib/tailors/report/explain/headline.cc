#include "tailors/report/explain/headline.h"

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/explain/notes.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::string GainLine(const Gain& gain) {
  std::string time = absl::StrCat(Times(gain.speedup), " speedup");
  if (gain.IsSampled()) absl::StrAppend(&time, " (95%: ", IntervalText(gain.Interval()), ")");

  return absl::StrCat("Overbooked over prescient: ", time,
                      !gain.IsEqual()    ? ", "
                      : gain.IsSampled() ? ", so equal as far as can be told; "
                                         : ", so equal in time; ",
                      Times(gain.energy_ratio), " energy saving (estimates)");
}

}  // namespace

std::optional<std::string> FreeIntersectionLine(const RunResult& run) {
  bool is_free = false;
  std::vector<std::string> losses;
  for (const VariantResult& result : run.results) {
    if (!HasFreeIntersection(run, result)) continue;
    is_free = true;
    if (const double factor = SkipAheadFactor(result); factor > 1)
      losses.push_back(
          absl::StrCat(Times(factor), losses.empty() ? " as long" : "", " for ", result.variant));
  }
  if (!is_free) return std::nullopt;
  return absl::StrCat(
      "Intersection is free, as in the paper. Charging it ",
      losses.empty() ? "often takes"
                     : absl::StrCat("takes at least ", absl::StrJoin(losses, ", "), ", and often"),
      " far longer: --set intersection=skip-ahead");
}

std::vector<std::string> HeadlineLinesOf(const RunResult& run) {
  std::vector<std::string> lines;
  if (const std::optional<Gain> gain = HeadlineOf(run)) lines.push_back(GainLine(*gain));
  if (std::optional<std::string> line = FreeIntersectionLine(run))
    lines.push_back(*std::move(line));
  for (const Note& note : NotesOf(run)) {
    if (note.code == kBeyondToleranceNote)
      lines.push_back(absl::StrCat("For ", note.variant, ", ", note.Sentence(), "."));
  }
  return lines;
}

}  // namespace tailors::internal
