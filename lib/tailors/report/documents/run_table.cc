#include "tailors/report/documents/run_table.h"

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/report/documents/columns.h"
#include "tailors/report/documents/machine_text.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/explain/headline.h"
#include "tailors/report/explain/notes.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// `cells`, and then the columns' titles or a variant's values.
std::vector<std::string> Titles(std::vector<std::string> cells, std::span<const Column> columns) {
  for (const Column& column : columns) cells.push_back(column.title);
  return cells;
}

std::vector<std::string> Cells(std::vector<std::string> cells, std::span<const Column> columns,
                               const RunResult& run, const VariantResult& result) {
  for (const Column& column : columns) cells.push_back(CellText(column, run, result));
  return cells;
}

Table TotalsTable(const RunResult& run) {
  Table table(Titles({}, TotalsColumns()));
  for (const VariantResult& result : run.results)
    table.Add(Cells({}, TotalsColumns(), run, result));
  return table;
}

std::string BuffersTable(const RunResult& run) {
  Table table(Titles({"variant", "buffer"}, ColumnsByBuffer()[0].columns));
  for (const VariantResult& result : run.results) {
    std::string label = result.variant;
    for (const BufferColumns& buffer : ColumnsByBuffer()) {
      const bool only_streams = buffer.of(result).tiles == 0 && run.workload.multiplies > 0;
      if (!only_streams)
        table.Add(Cells({std::exchange(label, ""), buffer.name}, buffer.columns, run, result));
    }
  }
  return table.Render();
}

std::string RatiosTable(const RunResult& run) {
  if (run.ratios.empty()) return "";
  Table table({"variant", "against", "speedup", "energy saving", "speedup 95% interval"});
  for (const Gain& gain : run.ratios) {
    table.Add({gain.variant, gain.baseline, Times(gain.speedup), Times(gain.energy_ratio),
               absl::StrCat(gain.IsSampled() ? IntervalText(gain.Interval()) : "no sampling error",
                            gain.IsEqual() ? "; equal" : "")});
  }
  return "\n" + table.Render();
}

std::string SpentTable(const RunResult& run) {
  Table table(Titles({"variant"}, SpentColumns()));
  for (const VariantResult& result : run.results) {
    if (!result.cycles_spent) return "";
    table.Add(Cells({result.variant}, SpentColumns(), run, result));
  }
  return "\nCycles that the average PE spends working, and waiting\n" + table.Render();
}

std::string HeadlineLines(const RunResult& run) {
  const std::vector<std::string> lines = HeadlineLinesOf(run);
  return lines.empty() ? "" : absl::StrJoin(lines, "\n") + "\n\n";
}

std::vector<std::string> ReasonsOf(const RunResult& run) {
  std::vector<std::string> reasons;
  reasons.reserve(run.results.size());
  for (const VariantResult& result : run.results)
    reasons.push_back(absl::StrCat(result.variant, ": ", Explain(run, result).text));
  return reasons;
}

std::string WhyLines(const RunResult& run) {
  std::string text = "\nWhy\n";
  for (const std::string& reason : ReasonsOf(run)) text += Bullet(reason);
  return text;
}

}  // namespace

std::string WorkloadHeading(const WorkloadFacts& workload, const Settings& settings) {
  const Origin& a = workload.a;
  const std::string b = settings.b == kTransposeOfA ? "A^T"
                        : settings.b == kSameAsA    ? "A"
                                                    : Printable(settings.b);
  return absl::StrCat(
      Printable(workload.name), a.synthetic ? " (synthetic)" : "", ": ", Grouped(a.rows), " x ",
      Grouped(a.cols), ", ", Grouped(a.nonzeros), " nonzeros",
      workload.reorder ? absl::StrCat(", in ", Printable(workload.reorder->method), " order") : "",
      "\nZ = A * ", b, workload.b && workload.b->synthetic ? " (synthetic)" : "", ": ",
      Grouped(workload.multiplies), " multiplies, ", EstimateText(workload.output_nonzeros),
      " outputs\n");
}

std::string TableOf(const RunResult& run) {
  return absl::StrCat(WorkloadHeading(run.workload, run.settings), MachineText(run), "\n\n",
                      HeadlineLines(run), TotalsTable(run).Render(), RatiosTable(run),
                      SpentTable(run), WhyLines(run), "\n", BuffersTable(run),
                      NoteLines(NotesOf(run)));
}

RunSummary SummaryOf(const RunResult& run) {
  return {absl::StrCat(WorkloadHeading(run.workload, run.settings), MachineText(run)),
          HeadlineLines(run), TotalsTable(run).rows(), ReasonsOf(run), GroupedNotes(NotesOf(run))};
}

std::string TableOf(const DemoResult& demo) {
  return DemoText(demo, [](const RunResult& run) { return TableOf(run); });
}

std::string DemoText(const DemoResult& demo,
                     absl::FunctionRef<std::string(const RunResult&)> text_of) {
  std::string text;
  for (const RunResult& run : demo.runs)
    absl::StrAppend(&text, text_of(run), "\n", std::string(100, '-'), "\n");
  const bool small = !demo.runs.empty() && demo.runs[0].settings.architecture.capacities ==
                                               DemoSettings().architecture.capacities;
  return absl::StrCat(text, "These matrices are synthetic",
                      small ? ", and the buffers are small so that tiling matters" : "",
                      ".\nTry one of your own: tailors run MATRIX\n");
}

}  // namespace tailors::internal
