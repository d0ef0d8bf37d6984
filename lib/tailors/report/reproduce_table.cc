#include "tailors/report/reproduce_table.h"

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::string Label(const Json& matrix) {
  const Json& published = matrix["published"];
  return absl::StrCat(
      matrix["name"].get<std::string>(),
      matrix["run"]["workload"]["a"]["synthetic"] ? " (synthetic)" : "",
      !published.is_null() && !published["same_size"] ? " (not the paper's size)" : "");
}

std::string GainsTable(const Json& document) {
  Table table({"matrix", "speed P/N", "paper", "speed OB/P", "paper", "energy P/N", "paper",
               "energy OB/P", "paper"});
  const Json& agreement = document["summary"]["agreement"];
  const auto row = [](std::string label, const Json& ours, const Json& published) {
    std::vector<std::string> cells = {std::move(label)};
    for (const char* measure : {"speedup", "energy_ratio"}) {
      for (const char* gain : {"prescient", "overbooked_over_prescient"}) {
        cells.insert(cells.end(), {Times(ours[measure][gain]),
                                   published.is_null() ? "-" : Times(published[measure][gain])});
      }
    }
    return cells;
  };
  for (const Json& matrix : document["matrices"])
    table.Add(row(Label(matrix), matrix, matrix["published"]));
  if (!agreement.is_null())
    table.Add(
        row(absl::StrCat("error factor on ", Grouped(agreement["matrices"])), agreement, nullptr));
  return table.Render();
}

std::string OverbookingTable(const Json& document) {
  Table table({"matrix", "max/p90", "streaming", "bumped", "reused", "buffet/Tailor", "best y",
               "over P", "initial rate", "scaled rate"});
  for (const Json& matrix : document["matrices"]) {
    const Json& occupancy = matrix["distribution"]["occupancy"];
    const Json& glb = matrix["streaming"]["glb"];
    table.Add(
        {Label(matrix),
         Times(occupancy["max"].get<double>() / std::max(1.0, occupancy["p90"].get<double>())),
         Percent(glb["overhead"]), Percent(glb["bumped_share"]), Percent(glb["reused_share"]),
         Times(matrix["buffet_over_tailor"]["pieces"]["dram"]), Percent(matrix["best_y"]["y"]),
         Times(matrix["best_y"]["over_prescient"]), Percent(matrix["swiftiles"]["initial_rate"]),
         Percent(matrix["swiftiles"]["scaled_rate"])});
  }
  return table.Render();
}

std::string StrategiesTable(const Json& summary) {
  Table table({"variant", "GLB utilisation", "PE utilisation", "tax: tiles", "tax: passes over A"});
  for (const Json& row : summary["strategies"]) {
    table.Add({row["variant"], Percent(row["glb_utilisation"]), Percent(row["pe_utilisation"]),
               Grouped(row["tax_tiles"]), Times(row["tax_passes"])});
  }
  return table.Render();
}

std::string CurveTable(const Json& points, const char* x, const char* y,
                       std::string (*format)(const Json&)) {
  std::vector<std::string> header = {x};
  std::vector<std::string> values = {y};
  for (const Json& point : points) {
    header.push_back(JsonToText(point[x]));
    values.push_back(format(point[y]));
  }
  Table table(header);
  table.Add(values);
  return table.Render();
}

std::string ClaimsTable(const Json& summary) {
  Table table({"source", "claim", "paper (22 matrices)",
               absl::StrCat("ours (", Grouped(summary["matrices"]), ")")});
  for (const Json& claim : summary["claims"]) {
    const auto format = [&](const Json& value) {
      if (claim["unit"] == "number" && !value.is_null())
        return absl::StrFormat("%.2f", value.get<double>());
      return claim["unit"] == "share" ? Percent(value) : Times(value);
    };
    table.Add({claim["source"], claim["claim"], format(claim["paper"]), format(claim["ours"])});
  }
  return table.Render();
}

}  // namespace

std::string ReproduceTable(const Json& document) {
  const Json& summary = document["summary"];
  return absl::StrCat(
      "Speedup and energy saving (Figs. 7, 8)\n", GainsTable(document),
      "\nOverbooking (Figs. 1, 9, 10, 11)\n", OverbookingTable(document),
      "\nUtilisation against tiling tax (Table 1)\n", StrategiesTable(summary),
      "\nOB over P against y (Fig. 10)\n", CurveTable(summary["y_sweep"], "y", "speedup", Times),
      "\nError of the overbooking rate against k (Fig. 12)\n",
      CurveTable(summary["error_by_k"], "k", "mean_error", Percent),
      "\nThe paper's claims. Its averages rest on its own 22 matrices, so others cannot confirm "
      "them.\n",
      ClaimsTable(summary),
      document["settings"]["accounting"] == "operands"
          ? "\nTime is operand traffic from DRAM only. That reading of the paper is an inference, "
            "and the\n"
            "GLB capacity of the preset 'paper' is fitted; both rest on five matrices.\n"
          : "");
}

}  // namespace tailors::internal
