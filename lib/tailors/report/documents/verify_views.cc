#include "tailors/report/documents/verify_views.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "tailors/report/documents/run_fields.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

Json CountsJson(const NestCounts& counts) {
  return Object("dram", Object("a", counts.dram_a, "b", counts.dram_b, "spilled", counts.spilled),
                "glb", Object("a", counts.glb_a, "b", counts.glb_b), "multiplies",
                counts.multiplies, "merged", counts.merged);
}

const char* VerdictOn(bool same) { return same ? "ok" : "DIFFERS"; }

}  // namespace

Json DocumentOf(const VerifyResult& verdict) {
  Json results = Json::array();
  for (const VariantCheck& check : verdict.results) {
    Json simulated = CountsJson(check.simulated);
    Json modelled = CountsJson(check.modelled);
    if (check.cycles) {
      simulated["cycles"] = check.cycles->simulated;
      simulated["cycles_spent"] = JsonWriter::Write(check.cycles->simulated_spent);
      modelled["cycles"] = check.cycles->modelled;
      modelled["cycles_count"] = ToJson(check.cycles->modelled_count);
      modelled["cycles_spent"] = JsonWriter::Write(check.cycles->modelled_spent);
    }
    JsonWriter result(Json::object());
    result("variant", check.variant)("tiles", check.tiles)
        .Optional("product_matches", check.product_matches);
    result("counts_match", check.counts_match())("simulated", simulated)("modelled", modelled);
    if (!check.chosen_settings.empty()) result("chosen_settings", check.chosen_settings);
    if (check.cycles) result("cycles_error", check.cycles->error());
    results.push_back(std::move(result).Finish());
  }
  JsonWriter io(NewDocument("tailors.verify/1"));
  io("ok", verdict.ok())("workload", verdict.workload)("settings", verdict.settings)("results",
                                                                                     results);
  return std::move(io).Finish();
}

std::string TableOf(const VerifyResult& verdict) {
  Table table({"variant", "count", "simulated", "modelled", "verdict"});
  for (const VariantCheck& check : verdict.results) {
    const auto add = [&](const char* name, Count NestCounts::*count) {
      table.Add({"", name, Grouped(check.simulated.*count), Grouped(check.modelled.*count),
                 VerdictOn(check.simulated.*count == check.modelled.*count)});
    };
    table.Add({check.variant, "product", "-", "-",
               check.product_matches ? VerdictOn(*check.product_matches) : "not run"});
    add("dram/a", &NestCounts::dram_a);
    add("dram/b", &NestCounts::dram_b);
    add("dram/spilled", &NestCounts::spilled);
    add("glb/a", &NestCounts::glb_a);
    add("glb/b", &NestCounts::glb_b);
    add("multiplies", &NestCounts::multiplies);
    if (check.modelled.merged + check.simulated.merged > 0)
      add("merged again", &NestCounts::merged);
    if (check.cycles) {
      table.Add({"", "cycles", Grouped(check.cycles->simulated), Grouped(check.cycles->modelled),
                 absl::StrFormat("%+.1f%%", 100 * check.cycles->error())});
      for (size_t i = 0; i < kActivities.size(); ++i) {
        table.Add({"", absl::StrCat("  ", kActivities[i].words),
                   Grouped(check.cycles->simulated_spent.parts[i]),
                   Grouped(check.cycles->modelled_spent.parts[i]), ""});
      }
    }
  }
  std::string text =
      absl::StrCat(WorkloadHeading(verdict.workload, verdict.settings), "\n", table.Render());
  for (const VariantCheck& check : verdict.results) {
    if (!check.chosen_settings.empty())
      absl::StrAppend(&text, "\n", check.variant, " chose ",
                      absl::StrJoin(check.chosen_settings, " and "), ".\n");
  }
  return text;
}

}  // namespace tailors::internal
