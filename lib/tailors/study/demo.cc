#include "tailors/study/demo.h"

#include "tailors/engine/run.h"
#include "tailors/engine/tracer.h"
#include "tailors/matrix/generate.h"

namespace tailors::internal {

Settings DemoSettings() {
  Settings settings;
  settings.architecture.capacities = {16384, 16384, 1024, 1024};
  return settings;
}

absl::StatusOr<DemoResult> RunDemo(const Settings& settings) {
  if (IsFile(settings.b)) {
    return WrongCall(
        "b: ", Quoted(settings.b),
        " would be a file, and none fits the demo's matrices, which differ in size; use "
        "transpose, same or a dense B, or 'tailors run MATRIX --b FILE'");
  }
  DemoResult demo;
  std::vector<std::string> no_warnings;  // Only a file has any.
  for (const Recipe& recipe :
       {Recipe{"rmat", 32768, 0, 200'000}, Recipe{"uniform", 40'000, 0, 200'000},
        Recipe{"road", 80'000, 0, 200'000}}) {
    TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));

    TAILORS_ASSIGN_OR_RETURN(NamedWorkload workload, PairWithB(MatrixFile::Generated(matrix),
                                                               recipe.kind, settings, no_warnings));
    Tracer tracer(std::move(workload));
    TAILORS_ASSIGN_OR_RETURN(demo.runs.emplace_back(), RunVariants(tracer, settings));
  }
  return demo;
}

}  // namespace tailors::internal
