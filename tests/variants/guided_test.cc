#include "tailors/variants/guided.h"
#include "tailors/dataflow/inner/caveats.h"
#include "tailors/engine/run.h"
#include "tailors/variants/guided_moves.h"
#include "tailors/variants/score.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Layout GuidedTiling(Tracer& tracer, const Settings& settings) {
  return GuidedVariant().Choose(tracer, settings)->layout;
}

TEST(Guided, AMoveScalesTheExtentsThatItNames) {
  const Tiling from{{64, 64, 64}, {8, 8, 8}};
  const Extents whole{256, 256, 256};
  EXPECT_EQ(FormatTiling(Moved(from, {.glb = {.m = -1, .k = 1}, .pe = {.n = 1}}, 2, whole)),
            "32,128,64:8,8,16");
  std::set<Tiling> reached = {from};
  for (const Move& move : Moves()) {
    EXPECT_TRUE(reached.insert(Moved(from, move, 2, whole)).second);
    EXPECT_TRUE(reached.insert(Moved(from, move, 0.5, whole)).second);
  }
}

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
    const auto score = [&](const Layout& tiling) {
      return Score::Of(tracer.Evaluate(tiling, settings).value(), settings.objective).objective;
    };
    const double guided = score(GuidedTiling(tracer, settings));
    for (const char* tiler : {"dense", "prescient", "swiftiles"}) {
      for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
        ASSERT_LE(guided,
                  score(tracer.Choose(tiler, settings.architecture, {.shape = shape})->tiling))
            << trial;
      }
    }
  }
}

TEST(Guided, IsWithinOnePercentOfEveryVariantOnAnyMachineThatItMayChoose) {
  Random random(19);
  for (int trial = 0; trial < 3; ++trial) {
    const std::array kinds = {"rmat", "road", "banded"};
    Tracer tracer(Workload(Synthetic(kinds[trial % 3], 300, 300 + UpTo(random, 800))), {});
    const Settings settings = SettingsWith({"glb.size=9KB", "pe.size=1KB",
                                            trial % 2 == 0 ? "shape=square" : "shape=k-first",
                                            "variants=naive,prescient,overbooked,refined,best-y,"
                                            "uniform-occupancy,drt,untiled,guided"});
    const RunResult run = RunVariants(tracer, settings).value();
    for (const VariantResult& result : run.results)
      EXPECT_LE(run.results.back().cycles, 1.01 * result.cycles) << result.variant;

    const std::vector<std::string> freedom = {"guided.dataflow=true", "guided.split=true",
                                              "variants=guided"};
    const Settings free = settings.With(freedom).value();
    const RunResult chosen = RunVariants(tracer, free).value();
    EXPECT_LE(chosen.results[0].cycles, run.results.back().cycles);
    EXPECT_NEAR(SramsOf(chosen.MachineOf(chosen.results[0])).glb.bytes, 9 * 1024, 40);
    const std::vector<std::string> rows = {
        "dataflow=row-wise", "variants=naive,prescient,overbooked,refined,best-y,untiled"};
    const RunResult row_wise = RunVariants(tracer, settings.With(rows).value()).value();
    for (const VariantResult& result : row_wise.results)
      EXPECT_LE(chosen.results[0].cycles, 1.01 * result.cycles) << result.variant;
    if (trial > 0) continue;
    ExpectToSurviveAFile(tracer, free, free);
  }
}

TEST(Guided, TakesGrownTilesWhereTheyWinUnlessHeldToAGrid) {
  Tracer tracer(Workload(Synthetic("banded", 12'000, 24'000)), {});
  Settings settings = SettingsWith({"glb.capacity=300", "pe.capacity=32"});
  EXPECT_FALSE(std::holds_alternative<Tiling>(GuidedTiling(tracer, settings)));
  settings.guided_tiles = GuidedTiles::kGrid;
  EXPECT_TRUE(std::holds_alternative<Tiling>(GuidedTiling(tracer, settings)));
}

TEST(Guided, RulesOutWhatAnIdealisedMachineFlatters) {
  using testing::ElementsAre;
  Tracer tracer(Workload(Synthetic("uniform", 1000, 10'000)), {});
  Settings settings =
      SettingsWith({"levels=independent", "schedule=tile-pair", "glb.capacity.z=unlimited"});
  settings.architecture.capacities = {2000, 2000, 200, 200};
  const auto caveats = [&](const Layout& tiling) {
    return inner::CaveatsOf(tracer.Facts({}),
                            *tracer.Complete(tiling, settings, Coverage::kThisMachine).value(),
                            settings.architecture, tracer.Evaluate(tiling, settings)->timing.total);
  };
  EXPECT_THAT(caveats(Tiling{{190, 1000, 190}, {19, 1000, 19}}), ElementsAre());
  EXPECT_THAT(caveats(Tiling{{1000, 1000, 1000}, {1, 1000, 19}}), ElementsAre("glb-rescans"));
  EXPECT_THAT(caveats(Tiling{{1000, 1000, 1000}, {1000, 1000, 19}}), ElementsAre("idle-pes"));
  EXPECT_THAT(caveats(Tiling{{190, 1000, 190}, {190, 50, 190}}), ElementsAre("open-outputs"));
  for (const Objective objective : {Objective::kCycles, Objective::kEnergy}) {
    settings.objective = objective;
    EXPECT_THAT(caveats(GuidedTiling(tracer, settings)), ElementsAre());
  }
  settings.architecture = DefaultArchitecture();
  settings.architecture.capacities = {2000, 2000, 200, 200};
  for (const Tiling& tiling :
       {Tiling{{1000, 1000, 1000}, {1, 1000, 19}}, Tiling{{1000, 1000, 1000}, {1000, 1000, 19}},
        Tiling{{190, 1000, 190}, {190, 50, 190}}})
    EXPECT_THAT(caveats(tiling), ElementsAre());
}

}  // namespace
}  // namespace tailors::internal::test
