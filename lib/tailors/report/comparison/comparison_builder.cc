#include "tailors/report/comparison/comparison_builder.h"

#include <map>

#include "absl/strings/str_join.h"
#include "tailors/config/setting_table.h"
#include "tailors/engine/open.h"
#include "tailors/report/comparison/design_means.h"
#include "tailors/report/documents/machine_text.h"
#include "tailors/report/explain/uncharged.h"

namespace tailors::internal {

ComparisonBuilder::ComparisonBuilder(Lineup lineup)
    : lineup_(std::move(lineup)),
      slots_(lineup_.Slots()),
      designs_(lineup_.machines.size() * lineup_.designs.size()),
      runs_(lineup_.designs.size()) {
  for (size_t i = 0; i < lineup_.designs.size(); ++i) {
    if (lineup_.designs[i].name == lineup_.baseline) baseline_ = i;
  }
  for (const std::vector<Lineup::Value>& values : lineup_.machines)
    comparison_.points.push_back({values, ""});
}

void ComparisonBuilder::Add(size_t point, RunResult run) {
  // A matrix with nothing to multiply is left out, since its gains would be 0 / 0.
  if (run.workload.multiplies == 0) {
    if (comparison_.left_out.empty() || comparison_.left_out.back().matrix != run.workload.name)
      comparison_.left_out.push_back(
          {run.workload.name, run.workload.name + ": there is nothing to multiply"});
    return;
  }
  if (matrix_ != run.workload.name) EndMatrix();
  if (machine_ != point / slots_.size()) EndMachine();
  matrix_ = run.workload.name;
  machine_ = point / slots_.size();
  const auto [design, is_free] = slots_[point % slots_.size()];
  (is_free ? runs_[design].free : runs_[design].charged) = std::move(run);
}

void ComparisonBuilder::EndMachine() {
  const auto is_whole = [&](size_t i) {
    return runs_[i].charged && (runs_[i].free || !lineup_.designs[i].also_free);
  };
  for (size_t i = 0; i < runs_.size(); ++i) {
    if (!is_whole(i)) continue;
    ComparedRow& row = comparison_.rows.emplace_back(RowOf(runs_[i]));
    row.design = lineup_.designs[i].name;
    row.point = machine_;
    if (is_whole(baseline_))
      row.gains = GainsOf(runs_[i], runs_[baseline_], slots_.size() > runs_.size());

    const RunResult& run = *runs_[i].charged;
    ComparedDesign& design = designs_.at(machine_ * runs_.size() + i);
    AddNotes(NotesOf(run), design.notes);
    if (!design.name.empty()) continue;
    design.name = row.design;
    design.point = machine_;
    design.description = lineup_.designs[i].description;
    design.settings = run.settings;
    const Srams sram = run.sram();
    design.sram_bytes = sram.glb.bytes + sram.pe.bytes;
    design.area_mm2 =
        ToFourDigits(sram.glb.area_mm2 + sram.pe.area_mm2 + run.arithmetic().area_mm2());
    design.uncharged = UnchargedOn(run.settings);
    comparison_.points[machine_].machine =
        CommonMachineText(run.settings) +
        (lineup_.given.empty()
             ? ""
             : absl::StrCat(" For all designs: ", absl::StrJoin(lineup_.given, ", "), "."));
  }
  runs_.assign(runs_.size(), {});
}

void ComparisonBuilder::EndMatrix() {
  EndMachine();
  if (matrix_ && comparison_.rows.size() - first_row_ == designs_.size()) {
    comparison_.matrices.push_back(*matrix_);
    first_rows_.push_back(first_row_);
  }
  first_row_ = comparison_.rows.size();
}

void ComparisonBuilder::PutDesigns() {
  const auto rows_of = [&](size_t design) {
    std::vector<const ComparedRow*> rows;
    rows.reserve(first_rows_.size());
    for (const size_t first : first_rows_) rows.push_back(&comparison_.rows[first + design]);
    return rows;
  };
  for (size_t i = 0; i < designs_.size(); ++i) {
    const size_t on_machine = i - i % runs_.size();
    PutMeans(rows_of(i), designs_[i]);
    for (const size_t first : first_rows_) {
      const auto rivals = std::span(comparison_.rows).subspan(first + on_machine, runs_.size());
      const Count own = comparison_.rows[first + i].cycles;
      designs_[i].fastest +=
          std::ranges::all_of(rivals, [&](const ComparedRow& row) { return row.cycles >= own; })
              ? 1U
              : 0U;
    }
  }
  // A grid may vary the product too, and only designs that run the same one compete.
  std::map<StageKey, std::vector<ComparedDesign*>> by_product;
  for (ComparedDesign& design : designs_)
    by_product[KeyOf(design.settings, kReading)].push_back(&design);
  for (auto& [product, rivals] : by_product) MarkParetoFront(std::move(rivals));
  comparison_.designs = std::move(designs_);
}

Comparison ComparisonBuilder::Finish(const SweepSummary& summary,
                                     std::span<const SweepError> errors) && {
  EndMatrix();
  if (!first_rows_.empty()) PutDesigns();
  comparison_.model_version = summary.model_version;
  comparison_.baseline = lineup_.baseline;
  comparison_.uncharged = UnchargedForAll();
  comparison_.area_leaves_out =
      absl::StrCat(kLeftOutOfTheArea, ". Bandwidth has no area, so more of it always seems better");
  comparison_.machines_left_out = lineup_.refused;
  comparison_.missing = WhatIsMissing(summary);
  for (const SweepError& error : errors)
    comparison_.left_out.push_back({error.name, error.error, !SaysAIsNotSquare(error.error)});
  return std::move(comparison_);
}

}  // namespace tailors::internal
