#include "tailors/report/documents/run_brief.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/config/setting_table.h"
#include "tailors/engine/unused_settings.h"
#include "tailors/report/documents/columns.h"
#include "tailors/report/documents/machine_text.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/explain/headline.h"
#include "tailors/report/explain/notes.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// The settings that say what kind of machine it is, where they have an effect.
std::string MechanismText(const Settings& settings) {
  std::vector<std::string> shown;
  for (const std::string key : {"dataflow", "buffer", "intersection", "shape", "y"}) {
    if (key == "intersection" && !TraitsOf(settings.architecture.dataflow).intersects) continue;
    const Setting& setting = *FindSetting(key).value();
    const std::optional<SettingValue> value = setting.type.get(settings);
    const Assignment given{key, value ? TextOf(*value) : ""};
    if (!value || UnusedSettings({&given, 1}, {settings}).empty())
      shown.push_back(AssignmentText(setting, settings));
  }
  return absl::StrCat("Settings: ", absl::StrJoin(shown, ", "), ".");
}

// The headline, and then every note. The lines under the headline already say what some of the
// notes do, and the table has the error that sampling leaves in the cycles.
std::string AnswerLines(const RunResult& run) {
  std::string text;
  const std::vector<std::string> lines = HeadlineLinesOf(run);
  for (size_t i = 0; i < lines.size(); ++i)
    text += i == 0 && HeadlineOf(run) ? Paragraph(lines[i]) : Bullet(lines[i]);
  const bool says_intersection_is_free = FreeIntersectionLine(run).has_value();
  std::vector<Note> notes;
  for (Note& note : NotesOf(run)) {
    const bool is_on_intersection =
        note.code == kSkipAheadFloorNote || note.code == kFreeIntersectionNote;
    if (note.code == kBeyondToleranceNote || (is_on_intersection && says_intersection_is_free))
      continue;
    // The detail of such a note is an interval. The brief either does not show that figure, or
    // shows its interval beside it.
    if (note.code.starts_with("sampled-")) note.detail.clear();
    if (note.code == kSampledCyclesNote) {
      note.variant.clear();
      note.detail = "the column 'sampling' has their 95% intervals";
    }
    notes.push_back(std::move(note));
  }
  for (const std::string& line : GroupedNotes(notes)) text += Bullet(line + ".");
  return text.empty() ? "" : text + "\n";
}

// The wider side of the cycles' 95% interval, rounded up.
std::string ErrorCell(const VariantResult& result) {
  const Estimate cycles = result.CyclesCount();
  if (!cycles.sampled) return "-";
  return absl::StrFormat("+-%.1f%%",
                         std::ceil(1000 * Ratio(cycles.half_width(), cycles.value)) / 10);
}

std::string VariantsTable(const RunResult& run) {
  if (run.results.empty()) return "";
  const VariantResult* prescient = FindResult(run, kHeadlineBaseline);
  const VariantResult& baseline = prescient != nullptr ? *prescient : run.results[0];
  const bool any_sampled = std::ranges::any_of(
      run.results, [](const VariantResult& result) { return result.CyclesCount().sampled; });
  std::vector<std::vector<std::string>> rows(run.results.size() + 1);
  const auto add = [&](const std::string& title, const auto& cell_of) {
    rows[0].push_back(title);
    for (size_t i = 0; i < run.results.size(); ++i) rows[i + 1].push_back(cell_of(run.results[i]));
  };
  for (const Column& column : BriefColumns()) {
    add(column.title, [&](const VariantResult& result) { return CellText(column, run, result); });
    if (column.figures[0]->key != "cycles") continue;
    if (any_sampled) add("sampling", ErrorCell);
    if (run.results.size() == 1) continue;
    add("speedup", [&](const VariantResult& result) {
      const Gain gain = Gain::Of(result, baseline);
      return &result == &baseline                 ? "-"
             : gain.IsEqual() && gain.IsSampled() ? "~1x"
                                                  : Times(gain.speedup);
    });
  }
  Table table(rows[0]);
  for (size_t i = 1; i < rows.size(); ++i) table.Add(rows[i]);
  return table.Render();
}

// The start of an explanation, which says what matters most. A short first sentence, such as that
// the operands fit whole, gives no reason, so the next sentence is taken too.
std::string OpeningOf(absl::string_view explanation) {
  constexpr size_t kShortestReason = 45;
  const size_t end = explanation.find(". ", kShortestReason);
  return std::string(end == absl::string_view::npos ? explanation : explanation.substr(0, end + 1));
}

}  // namespace

std::string BriefOf(const RunResult& run) {
  std::string text =
      absl::StrCat(WorkloadHeading(run.workload, run.settings), Paragraph(BriefMachineText(run)),
                   Paragraph(MechanismText(run.settings)), "\n", AnswerLines(run),
                   VariantsTable(run), "\nWhy\n");
  for (const VariantResult& result : run.results)
    text += Bullet(absl::StrCat(result.variant, ": ", OpeningOf(Explain(run, result).text)));
  return text;
}

std::string BriefOf(const DemoResult& demo) {
  return DemoText(demo, [](const RunResult& run) { return BriefOf(run); });
}

}  // namespace tailors::internal
