#include "tailors/report/documents/network_table.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

constexpr size_t kMostListedLayers = 200;
constexpr size_t kMostListedTotals = 100;
constexpr size_t kMostListedFaults = 10;

// Three digits or more, since a layer may take a millionth of what a network does.
std::string InThousandths(double value) {
  return value >= 0.1 ? absl::StrFormat("%.1f", value * 1e3)
                      : absl::StrFormat("%#.3g", value * 1e3);
}

std::string ExtentsText(const Extents& extents) {
  return absl::StrCat(extents.m, "x", extents.k, "x", extents.n);
}

// A line for each layer, with the variant that is fastest on it. It is for a network on one
// machine.
std::string LayersTable(const Network& network) {
  const bool repeats =
      std::ranges::any_of(network.rows, [](const LayerRow& row) { return row.repeat > 1; });
  std::vector<std::string> header = {"layer",  "M x K x N", "density",  "fastest",
                                     "cycles", "energy uJ", "GLB tile", "PE tile"};
  const bool grouped =
      std::ranges::any_of(network.rows, [](const LayerRow& row) { return row.groups > 1; });
  if (grouped) header.insert(header.begin() + 2, "groups");
  if (repeats) header.insert(header.begin() + 1, "repeat");
  Table table(header);
  size_t count = 0;
  for (const LayerRow& row : network.rows) {
    if (!row.fastest || ++count > kMostListedLayers) continue;
    std::vector<std::string> cells = {row.layer + (row.cost.synthetic ? " (synthetic)" : ""),
                                      absl::StrCat(row.m, "x", row.k, "x", row.n),
                                      Percent(Ratio(row.nonzeros, row.m * row.k)),
                                      row.variant,
                                      Grouped(row.cost.cycles),
                                      InThousandths(row.cost.energy_pj / 1e9),
                                      ExtentsText(row.tiles.glb),
                                      ExtentsText(row.tiles.pe)};
    if (grouped) cells.insert(cells.begin() + 2, Grouped(row.groups));
    if (repeats) cells.insert(cells.begin() + 1, Grouped(row.repeat));
    table.Add(cells);
  }
  return absl::StrCat("\nOne run of each layer\n", table.Render(),
                      AndTheRest(count, kMostListedLayers, "more layers, which --json has\n"));
}

std::string NetworkTotalsTable(const Network& network) {
  std::vector<NetworkTotal> totals = network.totals;
  totals.insert(totals.end(), network.best_per_layer.begin(), network.best_per_layer.end());
  std::ranges::stable_sort(totals, {}, &NetworkTotal::point);
  const bool has_grid = network.points.size() > 1;
  const bool one_baseline = std::ranges::all_of(
      totals, [&](const NetworkTotal& total) { return total.baseline == totals[0].baseline; });
  const bool with_free = std::ranges::any_of(
      totals, [](const NetworkTotal& total) { return total.cost.cycles_if_free.has_value(); });
  std::vector<std::string> header = {totals[0].design ? "design" : "variant",
                                     "cycles",
                                     "within",
                                     "time ms",
                                     "energy mJ",
                                     "DRAM",
                                     "speedup",
                                     "energy saving"};
  if (with_free) header.emplace_back("cycles, free intersection");
  if (!one_baseline) header.emplace_back("against");
  if (has_grid) header.insert(header.begin(), {"machine", "multiplies"});
  Table table(header);
  for (const NetworkTotal& total :
       std::span(totals).first(std::min(totals.size(), kMostListedTotals))) {
    const NetworkCost& cost = total.cost;
    const double error = Ratio(cost.cycles_interval[1] - cost.cycles_interval[0], 2 * cost.cycles);
    std::vector<std::string> cells = {total.variant,
                                      Grouped(cost.cycles),
                                      error > 0 ? Percent(std::ceil(1000 * error) / 1000) : "-",
                                      InThousandths(cost.seconds),
                                      InThousandths(cost.energy_pj / 1e12),
                                      FormatBytes(static_cast<double>(cost.dram_bytes)),
                                      Times(total.speedup),
                                      Times(total.energy_ratio)};
    if (with_free) cells.push_back(cost.cycles_if_free ? Grouped(*cost.cycles_if_free) : "-");
    if (!one_baseline) cells.push_back(total.baseline);
    if (has_grid)
      cells.insert(cells.begin(),
                   {LabelOf(network.points[total.point].grid), Grouped(cost.multiplies)});
    table.Add(cells);
  }
  return absl::StrCat(
      "\n", totals[0].complete ? "Totals" : "INCOMPLETE totals", " of ",
      Plural(totals[0].layers, "layer", "layers"),
      has_grid ? "" : absl::StrCat(" and ", Grouped(totals[0].cost.multiplies), " multiplies"),
      ", as estimates", one_baseline ? " against " + totals[0].baseline : "", "\n", table.Render(),
      AndTheRest(totals.size(), kMostListedTotals, "more totals, which --json has\n"));
}

// Each note once, with its variants, and the most layers that have it under any one of them.
std::string NetworkNotes(const Network& network) {
  std::vector<Note> notes;
  std::map<std::string, Count> layers;
  for (const Network::Point& point : network.points) {
    for (const NoteCount& note : point.notes)
      layers[note.text] = std::max(layers[note.text], note.matrices);
  }
  for (const Network::Point& point : network.points) {
    for (const NoteCount& note : point.notes)
      notes.push_back(
          {note.code, note.variant,
           absl::StrCat(note.text, " (", Plural(layers[note.text], "layer", "layers"), ")")});
  }
  std::string text = "\nNotes\n";
  for (const std::string& sentence : network.assumptions) text += Bullet(sentence + ".");
  for (const std::string& line : GroupedNotes(notes)) text += Bullet(line + ".");
  for (const PassedOverGroup& group : network.passed_over) text += Bullet(group.Sentence() + ".");
  return text;
}

std::string LayersLeftOut(const Network& network) {
  if (network.left_out.empty() && network.missing.empty()) return "";
  std::string text = "\nLeft out of the totals\n";
  for (size_t i = 0; i < std::min(network.left_out.size(), kMostListedFaults); ++i)
    text += Bullet(absl::StrCat(network.left_out[i].layer, ": ", network.left_out[i].reason));
  text += AndTheRest(network.left_out.size(), kMostListedFaults, "more, which --json has\n");
  for (const std::string& line : network.missing) text += Bullet(line);
  return text;
}

}  // namespace

std::string TableOf(const Network& network) {
  if (network.totals.empty())
    return "No layer has every result, so there are no totals.\n" + LayersLeftOut(network);
  const Network::Point& first = network.points[0];
  const bool has_grid = network.points.size() > 1;
  return absl::StrCat(
      Printable(network.name), network.totals[0].cost.synthetic ? " (with synthetic matrices)" : "",
      has_grid ? ", whose first machine has " + Printable(LabelOf(first.grid)) : "", "\n",
      absl::StrJoin(absl::StrSplit(first.machine, '\n'), "\n",
                    [](std::string* out, absl::string_view line) { *out += Printable(line); }),
      "\n", has_grid ? "" : LayersTable(network), NetworkTotalsTable(network),
      NetworkNotes(network), LayersLeftOut(network));
}

}  // namespace tailors::internal
