#include "tailors/engine/run.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Tuned, KeepsThePeTilesOfNaiveAndLosesToNeitherItNorPrescient) {
  for (const char* kind : {"rmat", "banded", "road"}) {
    Tracer tracer(Workload(Synthetic(kind, 2000, 10'000)), {});
    for (const char* intersection : {"intersection=ideal", "intersection=skip-ahead"}) {
      const std::vector<VariantResult> results =
          RunVariants(tracer, SettingsWith({"variants=naive,prescient,tuned", "sram.size=128KB",
                                            "pe.count=8", intersection}))
              ->results;
      const VariantResult& tuned = results[2];
      EXPECT_TRUE(tuned.tiles.pe == results[0].tiles.pe || tuned.tiles == results[1].tiles) << kind;
      EXPECT_LE(tuned.cycles, std::min(results[0].cycles, results[1].cycles))
          << kind << " " << intersection;
      EXPECT_GT(tuned.tax.nonzeros, results[1].tax.nonzeros);
    }
  }
}

TEST(Tuned, SeesTheStepsOfLongFibers) {
  Tracer tracer(Workload(Synthetic("banded", 300, 30'000)), {});
  const std::vector<VariantResult> results =
      RunVariants(tracer,
                  SettingsWith({"variants=prescient,tuned", "sram.size=2MB", "pe.count=4",
                                "precision=fp32", "buffer=buffet", "intersection=skip-ahead"}))
          ->results;
  EXPECT_LE(results[1].cycles, results[0].cycles);
}

TEST(Tuned, RunsOnAnyWorkloadAndMachine) {
  Random random(91);
  for (int trial = 0; trial < 120; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 16), {});
    Settings settings = SettingsWith({"variants=tuned"});
    settings.architecture = RandomArchitecture(random);
    if (trial % 4 == 0) settings.architecture.dataflow = LoopNest::kRowWise;
    if (trial % 4 == 1) settings.architecture.intersection = Intersection::kSkipAhead;
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
  }
}

}  // namespace
}  // namespace tailors::internal::test
