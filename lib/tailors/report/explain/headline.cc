#include "tailors/report/explain/headline.h"

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/config/choices.h"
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

// The variants that the lines under the headline are about: its own two, or else all.
std::vector<const VariantResult*> Subjects(const RunResult& run) {
  if (HeadlineOf(run))
    return {FindResult(run, kHeadlineBaseline), FindResult(run, kHeadlineVariant)};
  std::vector<const VariantResult*> all;
  all.reserve(run.results.size());
  for (const VariantResult& result : run.results) all.push_back(&result);
  return all;
}

bool HasFreeIntersection(const RunResult& run, const VariantResult& result) {
  const Architecture machine = run.MachineOf(result);
  return machine.intersection == Intersection::kIdeal && machine.accounting == Accounting::kFull &&
         TraitsOf(machine.dataflow).intersects && !IsDense(run.settings.b) &&
         run.workload.multiplies > 0 && !(result.grown && result.grown->published);
}

}  // namespace

std::optional<std::string> FreeIntersectionLine(const RunResult& run) {
  std::vector<std::string> factors;
  bool shows_a_loss = false;
  for (const VariantResult* result : Subjects(run)) {
    if (!HasFreeIntersection(run, *result)) continue;
    factors.push_back(
        absl::StrCat(Times(SkipAheadFactor(*result)), " as long for ", result->variant));
    shows_a_loss = shows_a_loss || SkipAheadFactor(*result) > 1;
  }
  if (factors.empty()) return std::nullopt;
  return absl::StrCat(
      "Intersection is free, as in the paper. Charging it ",
      shows_a_loss ? absl::StrCat("takes at least ", absl::StrJoin(factors, " and "), ", and often")
                   : "often takes",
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
