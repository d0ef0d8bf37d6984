// Matrices with far more rows and slabs than nonzeros, where the model passes over the empty ones.
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(NearlyEmpty, TheModelAgreesWithTheSimulatorsAndWithTheSameTilesSideBySide) {
  Random random(50);
  constexpr Index kTile = 8;
  constexpr Index kApart = 500;  // In GLB tiles.
  for (int trial = 0; trial < 20; ++trial) {
    const auto spread = [&](Index x) { return x / kTile * kTile * kApart + x % kTile; };
    Points near;
    Points far;
    for (int i = 0; i < 80; ++i) {
      const auto [row, k] = *near.emplace(random.Below(5 * kTile), random.Below(5 * kTile)).first;
      far.emplace(spread(row), spread(k));
    }
    Tracer close(Workload(MatrixOf(5 * kTile, 5 * kTile, near)), {});
    Tracer apart(Workload(MatrixOf(spread(5 * kTile), spread(5 * kTile), far)), {});
    const Settings settings = SettingsWith(
        {"variants=fixed", trial % 2 == 0 ? "tiles=8,8,8:2,2,4" : "tiles=8,8,8:1,8,2",
         "tolerance=0", "pe.count=4", absl::StrCat("glb.capacity=", 2 + random.Below(6)),
         absl::StrCat("pe.capacity=", UpTo(random, 3)),
         absl::StrCat("glb.capacity.z=", UpTo(random, 6))});
    const Tiling tiling = settings.tiles.value_or(Tiling());
    const Evaluation expected = close.Evaluate(tiling, settings).value();
    const Evaluation found = apart.Evaluate(tiling, settings).value();
    ASSERT_EQ(found.dram_bytes, expected.dram_bytes) << trial;
    ASSERT_EQ(found.traffic.glb_read_bytes, expected.traffic.glb_read_bytes) << trial;
    ASSERT_EQ(found.cycles.value, expected.cycles.value) << trial;
    if (trial < 4) ExpectVerified(apart, settings);
  }
}

TEST(NearlyEmpty, TheOutputsOfWideTilesAreTimedAsWithoutTheEmptyColumns) {
  Random random(51);
  constexpr Index kSize = 60;
  constexpr Index kApart = 4000;
  Points near;
  Points far;
  for (int i = 0; i < 200; ++i) {
    const auto [row, k] = *near.emplace(random.Below(kSize), random.Below(kSize)).first;
    far.emplace(row * kApart, k);
  }
  const Settings settings =
      SettingsWith({"tolerance=0", "dram.bytes_per_cycle=4", "glb.capacity.z=16"});
  const auto cycles = [&](const Points& points, Index apart) {
    Tracer tracer(Workload(MatrixOf(kSize * apart, kSize, points)), {});
    return tracer
        .Evaluate(Tiling{{30 * apart, kSize, 30 * apart}, {5 * apart, kSize, 5 * apart}}, settings)
        ->cycles.value;
  };
  EXPECT_EQ(cycles(far, kApart), cycles(near, 1));
}

}  // namespace
}  // namespace tailors::internal::test
