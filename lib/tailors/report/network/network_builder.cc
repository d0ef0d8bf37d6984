#include "tailors/report/network/network_builder.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "tailors/report/comparison/compared_row.h"
#include "tailors/report/documents/machine_text.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/explain/uncharged.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

constexpr const char* kThroughDram =
    "Layers run one after another through DRAM: each reads its weights and its input from DRAM, "
    "and writes its output there. "
    "Nothing stays on chip between layers, and no two overlap. Only the products are counted, and "
    "not biases, activation functions, pooling or normalisation";

NetworkCost CostOfLayer(const RunResult& run, const VariantResult& result) {
  ComparedRow row = RowOf(run, result);
  return {row.synthetic,
          run.workload.multiplies,
          row.cycles,
          row.cycles_interval,
          row.seconds,
          row.energy_pj,
          row.energy_interval,
          row.dram_bytes,
          row.dram_bytes_interval,
          row.cycles_spent,
          row.energy_pj_by,
          std::nullopt,
          std::move(row.notes)};
}

void PutGains(const NetworkTotal& baseline, NetworkTotal& total) {
  const NetworkCost& base = baseline.cost;
  const NetworkCost& own = total.cost;
  total.baseline = baseline.variant;
  total.speedup = Ratio(base.cycles, own.cycles, 1);
  total.energy_ratio = Ratio(base.energy_pj, own.energy_pj, 1);
  // Equal results share their samples, and so their errors.
  if (own.cycles == base.cycles && own.cycles_interval == base.cycles_interval) return;
  total.speedup_interval = {Ratio(base.cycles_interval[0], own.cycles_interval[1], 1),
                            Ratio(base.cycles_interval[1], own.cycles_interval[0], 1)};
}

}  // namespace

NetworkBuilder::NetworkBuilder(NetworkOutline outline, std::optional<Lineup> lineup)
    : outline_(std::move(outline)),
      lineup_(std::move(lineup)),
      slots_(lineup_ ? lineup_->Slots() : std::vector<Lineup::Slot>(1)),
      runs_of_layer_(outline_.layers.size()) {
  for (const std::vector<Lineup::Value>& values : outline_.machines)
    network_.points.push_back({values, "", {}});
}

bool NetworkBuilder::Add(size_t layer, size_t point, const RunResult& run) {
  const Lineup::Slot slot = slots_[point % slots_.size()];
  const size_t machine = point / slots_.size();
  const std::string design = lineup_ ? lineup_->designs[slot.design].name : "";
  ++runs_of_layer_.at(layer);
  if (slot.is_free) {
    const bool follows_its_design = !layer_of_row_.empty() && layer_of_row_.back() == layer &&
                                    network_.rows.back().point == machine &&
                                    network_.rows.back().variant == design;
    if (follows_its_design) network_.rows.back().cost.cycles_if_free = run.results.at(0).cycles;
    return false;
  }
  const WorkloadFacts& workload = run.workload;
  for (const VariantResult& result : run.results) {
    network_.rows.push_back(
        {workload.name, lineup_ ? design : result.variant, machine, outline_.layers[layer].repeat,
         runs_, workload.extents.m, workload.extents.k, workload.extents.n, workload.a.nonzeros,
         workload.a.groups, run.settings.b, result.tiles, false, false, CostOfLayer(run, result)});
    layer_of_row_.push_back(layer);
  }
  Describe(run, machine, design);
  ++runs_;
  return true;
}

void NetworkBuilder::Describe(const RunResult& run, size_t machine, const std::string& design) {
  Network::Point& point = network_.points.at(machine);
  std::vector<Note> notes = NotesOf(run);
  for (Note& note : notes) note.variant = lineup_ ? design : note.variant;
  AddNotes(notes, point.notes);

  const std::string text =
      lineup_ ? CommonHardwareText(run.settings.architecture) : MachineText(run);
  if (point.machine.empty()) point.machine = text;
  if (text != point.machine && slots_.size() == 1) {
    AddNote(
        {"other-storage", "",
         "B is stored otherwise than in the first layer, which the machine is described for", 1},
        point.notes);
  }
  const std::vector<std::string> uncharged =
      lineup_ ? UnchargedOn(run.settings) : std::vector<std::string>();
  const std::string sentence =
      absl::StrCat("Uncharged for ", design, ": ", absl::StrJoin(uncharged, "; "));
  if (!uncharged.empty() && std::ranges::count(uncharged_, sentence) == 0)
    uncharged_.push_back(sentence);
}

// `rows` are those of one machine, for the layers that have every result.
void NetworkBuilder::AddTotals(std::span<LayerRow* const> rows) {
  const auto layers = static_cast<Count>(
      std::ranges::count(runs_of_layer_, slots_.size() * network_.points.size()));
  if (layers == 0 || rows.empty()) return;
  const size_t variants = rows.size() / layers;
  NetworkTotal best{.variant = "best per layer",
                    .design = {},
                    .point = rows[0]->point,
                    .layers = layers,
                    .complete = layers == runs_of_layer_.size() && outline_.left_out.empty(),
                    .cost = {},
                    .baseline = ""};
  std::vector<NetworkTotal> totals(variants, best);
  for (size_t first = 0; first + variants <= rows.size(); first += variants) {
    const std::span<LayerRow* const> rivals = rows.subspan(first, variants);
    LayerRow& fastest = **std::ranges::min_element(rivals, {}, [](const LayerRow* row) {
      return std::pair(row->cost.cycles, row->cost.energy_pj);
    });
    fastest.fastest = true;
    best.cost.Add(fastest.cost, fastest.repeat);
    for (size_t i = 0; i < variants; ++i) {
      totals[i].variant = rivals[i]->variant;
      totals[i].cost.Add(rivals[i]->cost, rivals[i]->repeat);
    }
  }
  const auto named = std::ranges::find(totals, lineup_ ? lineup_->baseline : kHeadlineBaseline,
                                       &NetworkTotal::variant);
  const NetworkTotal baseline = named != totals.end() ? *named : totals[0];
  for (NetworkTotal& total : totals) {
    PutGains(baseline, total);
    if (lineup_) total.design = total.variant;
    network_.totals.push_back(std::move(total));
  }
  // Designs have no "best per layer": a chip can change its tiling between layers, but not its
  // design.
  if (lineup_ || variants == 1) return;
  PutGains(baseline, best);
  network_.best_per_layer.push_back(std::move(best));
}

void NetworkBuilder::PutAssumptions() {
  std::vector<std::string>& all = network_.assumptions;
  all = {kThroughDram};
  all.insert(all.end(), outline_.assumptions.begin(), outline_.assumptions.end());
  const auto without_n =
      static_cast<Count>(std::ranges::count_if(outline_.layers, &NetworkLayer::TakesWidthOfB));
  if (without_n > 0) {
    all.push_back(absl::StrCat("The input gives no N for ", Plural(without_n, "layer", "layers"),
                               ", so the setting b gives it. A convolution's own N is the batch "
                               "times the positions of its output"));
  }
  if (!lineup_) return;

  if (!lineup_->given.empty())
    all.push_back("For all designs: " + absl::StrJoin(lineup_->given, ", "));
  all.push_back("Uncharged for all designs: " + absl::StrJoin(UnchargedForAll(), "; "));
  all.insert(all.end(), uncharged_.begin(), uncharged_.end());
}

Network NetworkBuilder::Finish(const SweepSummary& summary, std::span<const SweepError> errors) && {
  std::vector<std::vector<LayerRow*>> by_machine(network_.points.size());
  for (size_t i = 0; i < network_.rows.size(); ++i) {
    LayerRow& row = network_.rows[i];
    row.counted = runs_of_layer_[layer_of_row_[i]] == slots_.size() * network_.points.size();
    if (row.counted) by_machine[row.point].push_back(&row);
  }
  for (const std::vector<LayerRow*>& rows : by_machine) AddTotals(rows);
  PutAssumptions();
  network_.model_version = summary.model_version;
  network_.name = outline_.name;
  network_.passed_over = outline_.passed_over;
  network_.missing = WhatIsMissing(summary);
  network_.left_out = outline_.left_out;
  for (const SweepError& error : errors) network_.left_out.push_back({error.name, error.error});
  return std::move(network_);
}

}  // namespace tailors::internal
