#include "tailors/engine/verify.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Verify, TheBuffersAgreeWithTheModelOnAnyTiles) {
  Random random(16);
  for (int trial = 0; trial < 3000; ++trial) {
    Tracer tracer(RandomWorkload(random, 14), {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    if (trial % 3 == 0) settings.architecture.capacities.pe_a *= 8;  // So that strips fit.
    if (trial % 3 == 0) settings.architecture.capacities.pe_b *= 8;
    settings.tiles = RandomTiling(random, tracer.workload());
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings));
  }
}

TEST(Verify, TheBuffersAgreeWithTheModelOnEveryVariant) {
  Random random(17);
  for (int trial = 0; trial < 100; ++trial) {
    const Matrix a = RandomMatrix(random, 12, 15);
    Tracer tracer(trial % 5 == 0
                      ? Workload::Product(a, Matrix(Pattern::Dense(6, 15)).Transposed()).value()
                      : RandomWorkload(random, 16),
                  {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    settings.tiler.shape = trial % 2 == 0 ? ShapeRule::kSquare : ShapeRule::kKFirst;
    settings.variants = {"naive",  "prescient",         "overbooked", "refined", "guided",
                         "best-y", "uniform-occupancy", "drt",        "untiled"};
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings));
  }
}

TEST(Verify, TooLongASimulationIsRefused) {
  Tracer tracer(Workload(Synthetic("uniform", 500, 5000)), {});
  EXPECT_THAT(Message(VerifyVariants(tracer, {}, {1000})), HasSubstr("--max-steps"));
}

}  // namespace
}  // namespace tailors::internal::test
