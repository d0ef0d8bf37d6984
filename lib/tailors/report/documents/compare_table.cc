#include "tailors/report/documents/compare_table.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

constexpr size_t kMostMachines = 8;
constexpr size_t kMostLeftOut = 10;
constexpr size_t kMostOnTheFront = 20;

std::string LinesOfMachine(const Comparison& comparison, size_t point) {
  const bool with_free = comparison.designs[0].speedup_if_free.has_value();
  std::vector<std::string> header = {"design", "speedup", "95% interval",  "median",
                                     "range",  "wins",    "energy saving", "tax"};
  if (with_free) header.emplace_back("free intersection");
  Table table(header);
  for (const ComparedDesign& design : comparison.designs) {
    if (design.point != point) continue;
    const auto [low, high] = design.speedup_interval;
    std::vector<std::string> row = {
        design.name,
        Times(design.speedup),
        low < high ? IntervalText({low, high}) : "-",
        Times(design.median_speedup),
        absl::StrCat(Times(design.speedup_range[0]), " to ", Times(design.speedup_range[1])),
        design.name == comparison.baseline ? "-" : Grouped(design.wins),
        Times(design.energy_ratio),
        absl::StrFormat("%.1f", design.median_tax_passes)};
    if (design.speedup_if_free) row.push_back(Times(*design.speedup_if_free));
    table.Add(row);
  }
  const Comparison::Point& machine = comparison.points[point];
  return absl::StrCat(machine.grid.empty() ? "" : Printable(LabelOf(machine.grid)) + "\n",
                      Printable(machine.machine), "\n\n", table.Render(), "\n");
}

std::string Legend(const Comparison& comparison) {
  std::string text =
      Bullet(absl::StrCat("These are estimates against ", comparison.baseline, ", over ",
                          Plural(comparison.matrices.size(), "matrix", "matrices"),
                          ". The speedup and the energy saving are geometric means. Wins are the "
                          "matrices on which a design is faster, beyond its interval."));
  text += Bullet(
      "The tax is preprocessing, as the median number of passes over both operands. It is not in "
      "the cycles.");
  if (comparison.designs[0].speedup_if_free) {
    text += Bullet(
        "Inner products pay for skip-ahead intersection. The last column has the speedups if that "
        "were free for all of them. Matching whole tiles is free, which favours small PE tiles; "
        "tiles that span K pay for every pair of rows.");
  }
  return text;
}

std::string ParetoLines(const Comparison& comparison) {
  Table table({"design", "machine", "area mm^2", "energy mJ", "time ms"});
  size_t count = 0;
  for (const ComparedDesign& design : comparison.designs) {
    if (!design.on_pareto_front || ++count > kMostOnTheFront) continue;
    table.Add({design.name, LabelOf(comparison.points[design.point].grid),
               absl::StrCat(design.area_mm2), Millijoules(design.geomean_energy_pj),
               Milliseconds(design.geomean_seconds)});
  }
  return absl::StrCat(
      "\nThe Pareto front of area, energy and time\n", table.Render(),
      AndTheRest(count, kMostOnTheFront, "more, which --json has\n"),
      Bullet(absl::StrCat("The area leaves out ", comparison.area_leaves_out, ".")));
}

// Lists each text once, after the names of the designs that it applies to.
class TextsByDesign {
 public:
  explicit TextsByDesign(size_t designs) : designs_(designs) {}

  void Add(const std::string& design, const std::string& text) {
    auto item = std::ranges::find(items_, text, &Item::text);
    if (item == items_.end()) item = items_.insert(item, {text, {}});
    if (std::ranges::count(item->designs, design) == 0) item->designs.push_back(design);
  }

  // Texts of the same designs share a line, if `separator` is given.
  std::string Lines(const char* separator) const {
    std::vector<Item> lines;
    for (const Item& item : items_) {
      const auto same = std::ranges::find(lines, item.designs, &Item::designs);
      if (same == lines.end() || separator == nullptr) {
        lines.push_back(item);
      } else {
        absl::StrAppend(&same->text, separator, item.text);
      }
    }
    std::string text;
    for (const Item& line : lines)
      text += Bullet(absl::StrCat(line.designs.size() == designs_ && designs_ > 1
                                      ? "All"
                                      : absl::StrJoin(line.designs, ", "),
                                  ": ", line.text, "."));
    return text;
  }

 private:
  struct Item {
    std::string text;
    std::vector<std::string> designs;
  };

  size_t designs_;
  std::vector<Item> items_;
};

std::string Qualifications(const Comparison& comparison) {
  const size_t designs = comparison.designs.size() / comparison.points.size();
  TextsByDesign uncharged(designs);
  TextsByDesign notes(designs);
  for (const ComparedDesign& design : comparison.designs) {
    for (const std::string& item : comparison.uncharged) uncharged.Add(design.name, item);
    for (const std::string& item : design.uncharged) uncharged.Add(design.name, item);
    for (const NoteCount& note : design.notes) notes.Add(design.name, note.text);
  }
  const std::string listed = notes.Lines(nullptr);
  return absl::StrCat("\nStill uncharged\n", uncharged.Lines("; "),
                      listed.empty() ? "" : "\nNotes, each on some matrices or on all\n", listed);
}

std::string LeftOutLines(const Comparison& comparison) {
  std::string text = comparison.left_out.empty() && comparison.machines_left_out.empty()
                         ? ""
                         : "\nLeft out of every mean\n";
  for (const std::string& reason : comparison.machines_left_out) text += Bullet(reason);
  for (size_t i = 0; i < std::min(comparison.left_out.size(), kMostLeftOut); ++i)
    text += Bullet(comparison.left_out[i].reason);
  return text + AndTheRest(comparison.left_out.size(), kMostLeftOut, "more, which --json has\n");
}

}  // namespace

std::string TableOf(const Comparison& comparison) {
  if (comparison.designs.empty())
    return "No matrix has the results of all the designs.\n" + LeftOutLines(comparison);
  const size_t machines = comparison.points.size();
  std::string text;
  for (size_t point = 0; point < std::min(machines, kMostMachines); ++point)
    text += LinesOfMachine(comparison, point);
  text += AndTheRest(machines, kMostMachines, "more machines, which --json has\n\n");
  return absl::StrCat(text, Legend(comparison), machines > 1 ? ParetoLines(comparison) : "",
                      Qualifications(comparison), LeftOutLines(comparison));
}

}  // namespace tailors::internal
