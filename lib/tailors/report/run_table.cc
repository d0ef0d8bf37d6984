#include "tailors/report/run_table.h"

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

std::string EstimateText(const Json& estimate) {
  if (estimate["method"] == "exact") return Grouped(estimate["value"]);
  return absl::StrCat("about ", Grouped(estimate["value"]),
                      " (sampled; 95%: ", Grouped(estimate["interval_95"][0]), " to ",
                      Grouped(estimate["interval_95"][1]), ")");
}

std::string Heading(const Json& run) {
  const Json& workload = run["workload"];
  const Json& a = workload["a"];
  const std::string b = run["settings"]["b"];
  return absl::StrCat(Printable(workload["name"].get<std::string>()),
                      a["synthetic"] ? " (synthetic)" : "", ": ", Grouped(a["rows"]), " x ",
                      Grouped(a["cols"]), ", ", Grouped(a["nonzeros"]), " nonzeros\n", "Z = A * ",
                      b == "transpose" ? "A^T"
                      : b == "same"    ? "A"
                                       : Printable(b),
                      ": ", Grouped(workload["multiplies"]), " multiplies, ",
                      EstimateText(workload["output_count"]), " outputs\n");
}

std::string ExtentsText(const Json& extents) {
  return absl::StrCat(DumpJson(extents[0]), "x", DumpJson(extents[1]), "x", DumpJson(extents[2]));
}

std::string TotalsTable(const Json& run) {
  Table table({"variant", "GLB tile MxKxN", "PE tile MxKxN", "cycles", "bottleneck", "energy mJ",
               "DRAM", "over bound"});
  for (const Json& result : run["results"]) {
    double bytes = 0;
    for (const Json& part : result["bytes"]["dram"]) bytes += part.get<double>();
    table.Add({result["variant"], ExtentsText(result["tiles"]["glb"]),
               ExtentsText(result["tiles"]["pe"]), Grouped(result["cycles"]), result["bottleneck"],
               absl::StrFormat("%.4g", result["energy_pj"].get<double>() * 1e-9),
               FormatBytes(bytes), Times(result["lower_bound"]["dram_bytes_ratio"])});
  }
  return table.Render();
}

std::string BuffersTable(const Json& run) {
  Table table({"variant", "buffer", "tiles", "median", "fullest", "overbooked", "utilisation",
               "bumped", "reused", "streaming"});
  for (const Json& result : run["results"]) {
    for (const auto& [level, operands] : result["buffers"].items()) {
      for (const auto& [operand, buffer] : operands.items()) {
        table.Add({level == "glb" && operand == "a" ? result["variant"] : "",
                   absl::StrCat(level, ".", operand), Grouped(buffer["tiles"]),
                   Grouped(buffer["occupancy"]["p50"]), Grouped(buffer["occupancy"]["max"]),
                   Percent(buffer["overbooking_rate"]), Percent(buffer["utilisation"]),
                   Percent(buffer["bumped_share"]), Percent(buffer["reused_share"]),
                   Percent(buffer["streaming_overhead"])});
      }
    }
  }
  return table.Render();
}

std::string RatiosTable(const Json& run) {
  if (run["ratios"].empty()) return "";
  Table table({"variant", "against", "speedup", "energy saving"});
  for (const Json& ratio : run["ratios"]) {
    table.Add({ratio["variant"], ratio["baseline"], Times(ratio["speedup"]),
               Times(ratio["energy_ratio"])});
  }
  return "\n" + table.Render();
}

std::string Notes(const Json& run) {
  std::string notes;
  for (const Json& result : run["results"]) {
    const std::string variant = Printable(result["variant"].get<std::string>());
    if (result["spilled_count"]["method"] == "sampled") {
      absl::StrAppend(&notes, variant, " spills ", EstimateText(result["spilled_count"]),
                      " outputs.\n");
    }
    for (const Json& caveat : result["caveats"]) {
      absl::StrAppend(&notes, variant, " has the caveat ", JsonToText(caveat),
                      ": the model may flatter it (docs/model.md).\n");
    }
    if (result.contains("y"))
      absl::StrAppend(&notes, variant, " chose y = ", Percent(result["y"]), ".\n");
    if (result.contains("intersection") && result["intersection"]["method"] == "sampled") {
      absl::StrAppend(&notes, variant, "'s intersection steps are estimated from a sample.\n");
    }
  }
  if (run["settings"]["accounting"] == "operands")
    notes += "Time is operand traffic from DRAM only; energy is that of filling buffers.\n";
  return notes.empty() ? notes : "\n" + notes;
}

}  // namespace

std::string RunTable(const Json& run) {
  return absl::StrCat(Heading(run), "\n", TotalsTable(run), RatiosTable(run), "\n",
                      BuffersTable(run), Notes(run));
}

}  // namespace tailors::internal
