#include "tailors/report/verify_views.h"

#include "tailors/report/json_mapping.h"
#include "tailors/report/run_table.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

Json CountsJson(const NestCounts& counts) {
  return Object("dram", Object("a", counts.dram_a, "b", counts.dram_b, "spilled", counts.spilled),
                "glb", Object("a", counts.glb_a, "b", counts.glb_b), "multiplies",
                counts.multiplies);
}

const char* VerdictOn(bool same) { return same ? "ok" : "DIFFERS"; }

}  // namespace

Json DocumentOf(const VerifyResult& verdict) {
  Json results = Json::array();
  for (const VariantCheck& check : verdict.results) {
    results.push_back(Object("variant", check.variant, "tiles", ToJson(check.tiles),
                             "product_matches", check.product_matches, "counts_match",
                             check.counts_match(), "simulated", CountsJson(check.simulated),
                             "modelled", CountsJson(check.modelled)));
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
    table.Add({check.variant, "product", "-", "-", VerdictOn(check.product_matches)});
    add("dram/a", &NestCounts::dram_a);
    add("dram/b", &NestCounts::dram_b);
    add("dram/spilled", &NestCounts::spilled);
    add("glb/a", &NestCounts::glb_a);
    add("glb/b", &NestCounts::glb_b);
    add("multiplies", &NestCounts::multiplies);
  }
  return absl::StrCat(WorkloadHeading(verdict.workload, verdict.settings), "\n", table.Render());
}

}  // namespace tailors::internal
