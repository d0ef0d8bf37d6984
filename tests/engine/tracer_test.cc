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

// With room for no sample, for only the small ones, and for all.
TEST(Tracer, SharedSamplesGiveTheCyclesOfFreshOnes) {
  const Workload workload(Synthetic("rmat", 2048, 12'000));
  for (const char* design : {"dataflow=inner", "dataflow=row-wise"}) {
    std::array<Tracer, 3> shared = {Tracer(workload, {}), Tracer(workload, {}),
                                    Tracer(workload, {})};
    shared[0].set_sample_budget(0);
    shared[1].set_sample_budget(4000);
    for (const char* change : {"y=0.1", "y=0.3", "dram.bytes_per_cycle=900", "glb.fifo=16",
                               "dram.latency_cycles=4", "tolerance=1%", "pe.count=8", "y=0.1"}) {
      const Settings settings =
          SettingsWith({design, "variants=P,OB", "glb.capacity=900", "pe.capacity=64",
                        "dram.bytes_per_cycle=400", change});
      Tracer fresh(workload, {});
      const std::string wanted = DumpJson(DocumentOf(RunVariants(fresh, settings).value()));
      for (Tracer& tracer : shared)
        EXPECT_EQ(DumpJson(DocumentOf(RunVariants(tracer, settings).value())), wanted)
            << design << " " << change;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
