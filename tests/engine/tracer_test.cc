#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/report/documents/run_document.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Tracer, AnswersDoNotDependOnWhatWasAskedBefore) {
  const Workload workload(Synthetic("rmat", 20'000, 50'000));
  Tracer shared(workload, {});
  for (const char* assignment : {"output_counts=exact", "output_budget=10", "seed=2", "y=0.3",
                                 "shape=square", "glb.capacity=900"}) {
    Settings settings;
    settings.architecture.capacities = {9000, 9000, 900, 900};
    settings.output_budget = 10;
    ASSERT_TRUE(settings.Set(assignment).ok());
    Tracer fresh(workload, {});
    shared.Trim();
    EXPECT_EQ(DumpJson(DocumentOf(RunVariants(shared, settings).value())),
              DumpJson(DocumentOf(RunVariants(fresh, settings).value())))
        << assignment;
  }
}

}  // namespace
}  // namespace tailors::internal::test
