#include "tailors/compat/sweeps.h"

#include "tailors/base/json_object.h"
#include "tailors/compat/or_throw.h"
#include "tailors/report/documents/sweep_views.h"
#include "tailors/sweep/merge.h"

namespace tailors::internal::compat {

RowFigures RowFigures::Of(const Json& run) {
  RowFigures figures{run.at("settings"), {}};
  for (const Json& result : run.at("results")) {
    figures.pairs.push_back(
        {result.at("variant"), "", result.at("cycles"), result.at("energy_pj")});
  }
  for (const Json& ratio : run.at("ratios")) {
    figures.pairs.push_back(
        {ratio.at("variant"), ratio.at("baseline"), ratio.at("speedup"), ratio.at("energy_ratio")});
  }
  return figures;
}

void Summary::Add(size_t point, const RowFigures& row) {
  Point& sums = points_[point];
  if (sums.matrices++ == 0) {
    sums.settings = row.settings;
    for (const RowFigures::Pair& pair : row.pairs)
      sums.means.push_back({pair.variant, pair.baseline, {}, {}});
  }
  for (size_t i = 0; i < std::min(row.pairs.size(), sums.means.size()); ++i) {
    sums.means[i].time.Add(row.pairs[i].time);
    sums.means[i].energy.Add(row.pairs[i].energy);
  }
}

Json Summary::PointsJson() const {
  Json points = Json::array();
  for (const auto& [index, point] : points_) {
    Json variants = Json::array();
    Json ratios = Json::array();
    for (const Means& means : point.means) {
      if (means.baseline.empty()) {
        variants.push_back(Object("variant", means.variant, "geomean_cycles", means.time.value(),
                                  "geomean_energy_pj", means.energy.value()));
      } else {
        ratios.push_back(Object("variant", means.variant, "baseline", means.baseline,
                                "geomean_speedup", means.time.value(), "geomean_energy_ratio",
                                means.energy.value()));
      }
    }
    points.push_back(Object("settings", point.settings, "matrices", point.matrices, "variants",
                            std::move(variants), "ratios", std::move(ratios)));
  }
  return points;
}

std::string SummaryTable(const Json& summary) {
  return TableOf(OrThrow(ReadSweepSummary(summary, Missing::kKeepDefault)));
}

absl::StatusOr<Json> Merge(const Plan& plan, const std::vector<std::string>& folders,
                           const std::string& out, bool check_inputs) {
  TAILORS_ASSIGN_OR_RETURN(const SweepSummary summary,
                           MergeShards(plan, folders, out, check_inputs));
  if (summary.beyond.points > 0) return ReadJsonFile(out + "/summary.json");
  return DocumentOf(summary);
}

}  // namespace tailors::internal::compat
