#include "tailors/report/documents/reproduce_table.h"

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"
#include "tailors/report/explain/notes.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::string Label(const MatrixStudy& matrix) {
  return absl::StrCat(
      matrix.name, matrix.run.workload.a.synthetic ? " (synthetic)" : "",
      matrix.published && !matrix.published->same_size ? " (not the paper's size)" : "");
}

using PaperGain = double PaperGains::*;
constexpr std::array<PaperGain, 3> kSpeedups = {
    &PaperGains::prescient, &PaperGains::overbooked_over_prescient, &PaperGains::overbooked};
constexpr std::array<PaperGain, 2> kSavings = {&PaperGains::prescient,
                                               &PaperGains::overbooked_over_prescient};

// Each of `gains`, with the published value beside it.
void AddGains(std::span<const PaperGain> gains, const PaperGains& ours, const PaperGains* published,
              std::vector<std::string>& cells) {
  for (const auto gain : gains)
    cells.insert(cells.end(),
                 {Times(ours.*gain), published != nullptr ? Times(published->*gain) : "-"});
}

std::string GainsTable(const Reproduction& reproduction) {
  Table table({"matrix", "speed P/N", "paper", "speed OB/P", "paper", "speed OB/N", "paper",
               "energy P/N", "paper", "energy OB/P", "paper"});
  for (const MatrixStudy& matrix : reproduction.matrices) {
    const std::optional<PublishedBars>& bars = matrix.published;
    std::vector<std::string> cells = {Label(matrix)};
    AddGains(kSpeedups, matrix.speedup, bars ? &bars->speedup : nullptr, cells);
    AddGains(kSavings, matrix.energy_ratio, bars ? &bars->energy_ratio : nullptr, cells);
    table.Add(cells);
  }
  if (const std::optional<Agreement>& agreement = reproduction.summary.agreement) {
    std::vector<std::string> cells = {"error factor on " + Grouped(agreement->matrices)};
    AddGains(kSpeedups, agreement->speedup, nullptr, cells);
    AddGains(kSavings, agreement->energy_ratio, nullptr, cells);
    table.Add(cells);
  }
  return table.Render();
}

std::string OverbookingTable(const Reproduction& reproduction) {
  Table table({"matrix", "max/p90", "streaming", "bumped", "reused", "buffet/Tailor", "best y",
               "over P", "initial rate", "scaled rate"});
  for (const MatrixStudy& matrix : reproduction.matrices) {
    const OccupancySummary& occupancy = matrix.distribution.occupancy;
    const Streaming::Level& glb = matrix.streaming.glb;
    table.Add({Label(matrix), Times(Ratio(occupancy.max, std::max<Count>(1, occupancy.p90))),
               Percent(glb.overhead), Percent(glb.bumped_share), Percent(glb.reused_share),
               Times(matrix.buffet_over_tailor.pieces.dram), Percent(matrix.best_y.y),
               Times(matrix.best_y.over_prescient), Percent(matrix.swiftiles.initial_rate),
               Percent(matrix.swiftiles.scaled_rate)});
  }
  return table.Render();
}

std::string StrategiesTable(const PaperSummary& summary) {
  Table table({"variant", "GLB utilisation", "PE utilisation", "tax: tiles", "tax: passes over A"});
  for (const Strategy& row : summary.strategies) {
    table.Add({row.variant, Percent(row.glb_utilisation), Percent(row.pe_utilisation),
               Grouped(row.tax_tiles), Times(row.tax_passes)});
  }
  return table.Render();
}

std::string TwoRows(std::vector<std::string> header, std::vector<std::string> values) {
  Table table(std::move(header));
  table.Add(std::move(values));
  return table.Render();
}

std::string YTable(const PaperSummary& summary) {
  std::vector<std::string> ys = {"y"};
  std::vector<std::string> speedups = {"speedup"};
  for (const YSpeedup& point : summary.y_sweep) {
    ys.push_back(JsonToText(point.y));
    speedups.push_back(Times(point.speedup));
  }
  return TwoRows(ys, speedups);
}

std::string KTable(const PaperSummary& summary) {
  std::vector<std::string> ks = {"k"};
  std::vector<std::string> errors = {"mean_error"};
  for (const RateError& point : summary.error_by_k) {
    ks.push_back(point.k == TilerOptions::kAllTiles ? "all" : absl::StrCat(point.k));
    errors.push_back(Percent(point.mean_error));
  }
  return TwoRows(ks, errors);
}

std::string ClaimsTable(const PaperSummary& summary) {
  Table table({"source", "claim", "paper (22 matrices)",
               absl::StrCat("ours (", Grouped(summary.matrices), ")"), "same matrices", "paper",
               "ours", "verdict"});
  for (const Claim& claim : summary.claims) {
    const auto format = [&](const std::optional<double>& value) -> std::string {
      if (!value) return "-";
      if (claim.unit == "number") return absl::StrFormat("%.2f", *value);
      return claim.unit == "share" ? Percent(*value) : Times(*value);
    };
    const std::optional<LikeForLike>& alike = claim.like_for_like;
    table.Add({claim.source, claim.claim, format(claim.paper), format(claim.ours),
               alike ? Grouped(alike->matrices) : "-", alike ? format(alike->paper) : "-",
               alike ? format(alike->ours) : "-", claim.verdict.value_or("-")});
  }
  return table.Render();
}

std::string NotesOverTheMatrices(const Reproduction& reproduction) {
  std::vector<NoteCount> counts;
  for (const MatrixStudy& matrix : reproduction.matrices) AddNotes(NotesOf(matrix.run), counts);
  std::vector<Note> notes;
  notes.reserve(counts.size());
  for (const NoteCount& count : counts) {
    const bool on_all = count.matrices == reproduction.matrices.size();
    notes.push_back(
        {count.code, count.variant, count.text,
         on_all ? ""
                : absl::StrCat(count.matrices, " of ", reproduction.matrices.size(), " matrices")});
  }
  return NoteLines(notes);
}

}  // namespace

std::string TableOf(const Reproduction& reproduction) {
  const PaperSummary& summary = reproduction.summary;
  return absl::StrCat(
      "N is naive tiling, P is prescient tiling, and OB is overbooking.\n\n"
      "Speedup and energy saving (Figs. 7, 8)\n",
      GainsTable(reproduction), "\nOverbooking (Figs. 1, 9, 10, 11)\n",
      OverbookingTable(reproduction), "\nUtilisation against tiling tax (Table 1)\n",
      StrategiesTable(summary), "\nOB over P against y (Fig. 10)\n", YTable(summary),
      "\nError of the overbooking rate against k (Fig. 12)\n", KTable(summary),
      "\nThe paper's claims. Its averages rest on its own 22 matrices, so others cannot confirm "
      "them.\nA verdict compares numbers only over the same matrices.\n",
      ClaimsTable(summary), NotesOverTheMatrices(reproduction));
}

}  // namespace tailors::internal
