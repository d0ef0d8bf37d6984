#include "tailors/study/verify.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "nlohmann/json.hpp"
#include "tailors/report/table.h"

namespace tailors::internal::app {
namespace {

std::string VerifyTable(const Json& document) {
  Table table({"variant", "count", "simulated", "modelled", "verdict"});
  const auto verdict = [](bool same) { return same ? "ok" : "DIFFERS"; };
  for (const Json& result : document["results"]) {
    table.Add({result["variant"], "product", "-", "-", verdict(result["product_matches"])});
    const Json simulated = result["simulated"].flatten();
    const Json modelled = result["modelled"].flatten();
    for (const auto& item : simulated.items()) {
      const Json& expected = modelled[item.key()];
      table.Add({"", item.key().substr(1), Grouped(item.value()), Grouped(expected),
                 verdict(item.value() == expected)});
    }
  }
  return table.Render();
}

}  // namespace

absl::Status VerifyCommand(Flags& flags) {
  const MatrixArgument matrix(flags);
  Count max_steps = 10'000'000'000;
  flags.Number("--max-steps", max_steps,
               "Refuse a variant that takes more buffer reads and multiplies");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors verify wiki-Vote.mtx --set glb.capacity=9000 --set pe.capacity=800\n"
      "  tailors verify wiki-Vote.mtx --variants guided --set buffer=buffet",
      [&] {
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve());
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const Json document, Verify(*tracer, settings, max_steps));
        TAILORS_RETURN_IF_ERROR(PrintResult(flags, document, VerifyTable));
        return document["ok"] ? absl::OkStatus()
                              : Failure(matrix.path(), ": the simulation and the model differ");
      });
}

}  // namespace tailors::internal::app
