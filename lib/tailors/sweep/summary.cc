#include "tailors/sweep/summary.h"

#include "tailors/base/json_object.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::vector<std::string> SweptKeys(const Json& points) {
  std::vector<std::string> keys;
  for (const Json& point : points) {
    for (const auto& [key, value] : point["settings"].items()) {
      if (points[0]["settings"].value(key, Json()) != value &&
          std::count(keys.begin(), keys.end(), key) == 0)
        keys.push_back(key);
    }
  }
  return keys;
}

}  // namespace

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
  constexpr size_t kMostPoints = 20;
  const Json& points = summary["points"];
  const std::vector<std::string> keys = SweptKeys(points);
  std::vector<std::string> header = keys;
  header.insert(header.end(), {"matrices", "variant", "cycles", "speedup", "energy saving"});
  Table table(header);
  for (size_t i = 0; i < std::min(points.size(), kMostPoints); ++i) {
    const Json& point = points[i];
    const Json& first = point["variants"][0];
    for (const Json& variant : point["variants"]) {
      const auto gain = [&](const char* key) {
        return Times(Ratio(first[key].get<double>(), variant[key].get<double>(), 1));
      };
      std::vector<std::string> row;
      row.reserve(header.size());
      for (const std::string& key : keys)
        row.push_back(JsonToText(point["settings"].value(key, Json("-"))));
      row.insert(row.end(), {Grouped(point["matrices"]), variant["variant"],
                             Grouped(variant["geomean_cycles"]), gain("geomean_cycles"),
                             gain("geomean_energy_pj")});
      table.Add(row);
    }
  }
  return absl::StrCat(
      points.empty() ? "" : "Geometric means, against the first variant\n" + table.Render(),
      points.size() > kMostPoints
          ? absl::StrCat("... and ", points.size() - kMostPoints, " more points in summary.json\n")
          : "",
      Grouped(summary["rows"]), " of ", Grouped(summary["planned_rows"]), " rows, ",
      Grouped(summary["errors"]), " errors\n");
}

}  // namespace tailors::internal
