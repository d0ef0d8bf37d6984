#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "nlohmann/json.hpp"
#include "tailors/report/table.h"
#include "tailors/study/sizing.h"

namespace tailors::internal::app {
namespace {

std::string SizeTable(const Json& document) {
  Table table({"variant", "smallest capacity", "cycles"});
  for (const Json& result : document["results"])
    table.Add({result["variant"], Grouped(result["capacity"]), Grouped(result["cycles"])});
  return absl::StrCat("The smallest ", document["buffer"] == "glb" ? "GLB" : "PE buffer",
                      ", in nonzeros per operand, within ", Percent(document["within"]),
                      " of the best time (", Grouped(document["best_cycles"]), " cycles)\n",
                      table.Render());
}

}  // namespace

absl::Status Size(Flags& flags) {
  const MatrixArgument matrix(flags);
  double within = 0.05;
  std::string level = "glb";
  Count min_capacity = 256;
  flags.Real("--within", within, "How far above the best time, as a share");
  flags.Text("--buffer", "glb|pe", level, "The buffer to size");
  flags.Number("--min-capacity", min_capacity, "The least capacity to try");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors size email-Enron.mtx.gz --within 0.1\n  tailors size cage11.mtx --variants "
      "prescient,overbooked,refined --shape square",
      [&] {
        Settings defaults;
        defaults.variants = {"prescient", "overbooked"};
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve(defaults));
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const Json document, FindSmallestBuffer(*tracer, settings, level,
                                                                         within, min_capacity));
        return PrintResult(flags, document, SizeTable);
      });
}

}  // namespace tailors::internal::app
