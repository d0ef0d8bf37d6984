#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/json_object.h"
#include "tailors/matrix/generate.h"
#include "tailors/report/run_document.h"
#include "tailors/report/run_table.h"
#include "tailors/study/run.h"

namespace tailors::internal::app {
namespace {

std::string DemoTable(const Json& demo) {
  std::string text;
  for (const Json& run : demo["runs"])
    absl::StrAppend(&text, RunTable(run), "\n", std::string(100, '-'), "\n");
  return text +
         "These matrices are synthetic, and the buffers are small so that tiling matters.\n"
         "Try one of your own: tailors run MATRIX\n";
}

}  // namespace

absl::Status Demo(Flags& flags) {
  SettingFlags setting_flags(flags);
  setting_flags.Workload().Variants().Hardware().Tiler();
  return flags.Run(
      "  tailors demo\n  tailors demo --shape square --variants prescient,overbooked,guided", [&] {
        Settings small;
        small.architecture.capacities = {16384, 16384, 1024, 1024};
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve(small));
        Json runs = Json::array();
        for (const Recipe& recipe :
             {Recipe{"rmat", 32768, 0, 200'000}, Recipe{"uniform", 40'000, 0, 200'000},
              Recipe{"road", 80'000, 0, 200'000}}) {
          TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
          MatrixFile file(matrix, "generated");
          file.origin.synthetic = true;
          TAILORS_ASSIGN_OR_RETURN(const auto tracer, MakeTracer(file, recipe.kind, settings.b));
          TAILORS_ASSIGN_OR_RETURN(runs.emplace_back(), Run(*tracer, settings));
        }
        Json demo = NewDocument("tailors.demo/1");
        demo["runs"] = std::move(runs);
        return PrintResult(flags, demo, DemoTable);
      });
}

}  // namespace tailors::internal::app
