#include "tailors/study/guided.h"
#include "nlohmann/json.hpp"
#include "tailors/model/caveats.h"
#include "tailors/study/objective.h"
#include "tailors/study/run.h"
#include "tailors/study/sizing.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Guided, IsNeverWorseThanThePapersVariants) {
  Random random(18);
  for (int trial = 0; trial < 60; ++trial) {
    Tracer tracer(trial < 9 ? Workload(Synthetic(trial % 2 == 0 ? "rmat" : "road", 1500, 5000))
                            : RandomWorkload(random, 40),
                  {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    if (trial < 9) settings.architecture.capacities = {800, 800, 100, 100};
    if (trial % 4 == 3) settings.architecture.intersection = Intersection::kSkipAhead;
    settings.objective = static_cast<Objective>(trial % 3);
    const auto score = [&](const Tiling& tiling) {
      return ScoreOf(tracer.Evaluate(tiling, settings).value(), settings.objective).first;
    };
    const double guided = score(ChooseGuided(tracer, settings)->tiling);
    for (const char* tiler : {"dense", "prescient", "swiftiles"}) {
      for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
        ASSERT_LE(
            guided,
            score(tracer.Choose(tiler, settings.architecture.capacities, {.shape = shape})->tiling))
            << trial;
      }
    }
  }
}

TEST(Guided, RulesOutWhatTheModelFlatters) {
  using testing::ElementsAre;
  Tracer tracer(Workload(Synthetic("uniform", 1000, 10'000)), {});
  Settings settings;
  settings.architecture.capacities = {2000, 2000, 200, 200};
  const auto caveats = [&](const Tiling& tiling) {
    return CaveatsOf(tracer.Facts({}), tracer.Tiles(tiling).value(), settings.architecture,
                     tracer.Evaluate(tiling, settings)->timing.total);
  };
  EXPECT_THAT(caveats({{190, 1000, 190}, {19, 1000, 19}}), ElementsAre());
  EXPECT_THAT(caveats({{1000, 1000, 1000}, {1, 1000, 19}}), ElementsAre("glb-rescans"));
  EXPECT_THAT(caveats({{1000, 1000, 1000}, {1000, 1000, 19}}), ElementsAre("idle-pes"));
  EXPECT_THAT(caveats({{190, 1000, 190}, {190, 50, 190}}), ElementsAre("open-outputs"));
  for (const Objective objective : {Objective::kCycles, Objective::kEnergy}) {
    settings.objective = objective;
    EXPECT_THAT(caveats(ChooseGuided(tracer, settings)->tiling), ElementsAre());
  }
}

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
    EXPECT_EQ(DumpJson(internal::Run(shared, settings).value()),
              DumpJson(internal::Run(fresh, settings).value()))
        << assignment;
  }
}

TEST(Sizing, FindsTheFirstCapacityThatIsGoodEnough) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 12'000)), {});
  Settings settings;
  settings.variants = {"prescient", "overbooked"};
  const Json found = FindSmallestBuffer(tracer, settings, "glb", 0.2, 256).value();
  const double limit = 1.2 * found["best_cycles"].get<double>();
  for (const Json& result : found["results"]) {
    settings.variants = {result["variant"]};
    ASSERT_TRUE(settings.Set("glb.capacity", DumpJson(result["capacity"])).ok());
    EXPECT_EQ(internal::Run(tracer, settings).value()["results"][0]["cycles"], result["cycles"]);
    EXPECT_LE(result["cycles"].get<double>(), limit);
    for (const Json& point : result["curve"])
      EXPECT_TRUE(point["capacity"] >= result["capacity"] || point["cycles"] > limit);
  }
}

}  // namespace
}  // namespace tailors::internal::test
