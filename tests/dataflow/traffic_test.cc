#include "tailors/dataflow/evaluate.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

TEST(Traffic, BytesOfFittingTilesFollowTheirRows) {
  Random random(15);
  for (int trial = 0; trial < 200; ++trial) {
    const Workload workload = RandomWorkload(random, 20);
    const Tiling tiling = RandomTiling(random, workload);
    const PlainTiles a_tiles = CutPlainly(workload.a(), tiling.glb.a(), tiling.pe.a());
    double expected = 0;
    for (const auto& [corner, tile] : CutPlainly(workload.b(), tiling.glb.b(), tiling.pe.b())) {
      for (const auto& [a_corner, a] : a_tiles) {
        if (a_corner.k == corner.k)
          expected += static_cast<double>(12 * tile.size() + 8 * NonemptyRowsOf(tile) + 8);
      }
    }
    ASSERT_EQ(Tracer(workload, {}).Evaluate(tiling, {})->traffic.glb_b.bytes, expected);
  }
}

TEST(Multicast, WithPesToSpareATileOfBIsReadOnceForEachGlbTileOfA) {
  Random random(19);
  for (int trial = 0; trial < 200; ++trial) {
    const Workload workload = RandomWorkload(random, 20);
    const Tiling tiling = RandomTiling(random, workload);
    std::map<Index, std::set<Index>> glb_tiles_in_slab;
    for (const auto& [corner, tile] : CutPlainly(workload.a(), tiling.glb.a(), tiling.pe.a()))
      glb_tiles_in_slab[corner.k].insert(corner.row / tiling.glb.m);
    Count expected = 0;
    for (const auto& [corner, tile] : CutPlainly(workload.b(), tiling.glb.b(), tiling.pe.b()))
      expected +=
          glb_tiles_in_slab[corner.k].size() * (12 * tile.size() + 8 * NonemptyRowsOf(tile) + 8);
    const Traffic traffic =
        Tracer(workload, {}).Evaluate(tiling, SettingsWith({"glb.multicast=true"}))->traffic;
    ASSERT_EQ(traffic.glb_read_bytes, traffic.glb_a.bytes + static_cast<double>(expected));
  }
}

TEST(Multicast, SavesNothingWithOnePe) {
  Random random(20);
  for (int trial = 0; trial < 200; ++trial) {
    Tracer tracer(RandomWorkload(random, 20), {});
    Settings settings;
    settings.architecture = RandomArchitecture(random);
    settings.architecture.pes = 1;
    settings.architecture.glb_multicast = true;
    const Traffic traffic =
        tracer.Evaluate(RandomTiling(random, tracer.workload()), settings)->traffic;
    ASSERT_NEAR(traffic.glb_read_bytes, traffic.glb_a.bytes + traffic.glb_b.bytes, 1e-6);
  }
}

TEST(Multicast, ReadsAgainForEachBandAndChargesOnlyTheReads) {
  // Each operand has five PE tiles of one nonzero, at 12 + 2 × 8 bytes.
  Tracer tracer(Workload(MatrixOf(5, 1, {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}})), {});
  const Tiling tiling{{5, 1, 5}, {1, 1, 1}};
  const Evaluation plain =
      tracer
          .Evaluate(tiling, SettingsWith({"pe.count=4", "glb.bytes_per_cycle=1",
                                          "schedule=whole-run", "glb.multicast=false"}))
          .value();
  const Evaluation multicast =
      tracer
          .Evaluate(tiling, SettingsWith({"pe.count=4", "glb.bytes_per_cycle=1",
                                          "schedule=whole-run", "glb.multicast=true"}))
          .value();
  EXPECT_EQ(plain.timing.total, (5 + 5 * 5) * 28);
  EXPECT_EQ(multicast.timing.total, (5 + 3 * 5) * 28);
  ActionCounts expected = plain.actions;
  constexpr size_t kGlbReads = 2;  // Their place in kActions.
  expected[kGlbReads] = 9;         // 560 bytes, in the GLB's words of 64.
  EXPECT_EQ(multicast.actions, expected);
}

TEST(Traffic, ACountBeyond64BitsIsRefusedAndNeverWraps) {
  // One tile of 10⁹ nonzeros, refetched 2 × 10¹⁰ times.
  LevelTrace level;
  TileSetBuilder tiles(1, 1, 1);
  tiles.Add(0, 0, {1'000'000'000, 2});
  level.tiles = std::move(tiles).Finish();
  level.slabs = {{.tiles = 1, .nonzeros = 1'000'000'000, .fibers = 2}};
  level.occupancies = Distribution(level.tiles.occupancy);
  for (const Use use : {Use{1, 20'000'000'000}, Use{20'000'000'000, 20'000'000'000}}) {
    const Fetches fetches = CountFetches(level, BufferSpec(Idiom::kTailor, 2, 1), {&use, 1});
    EXPECT_EQ(fetches.nonzeros, kSaturated);
    EXPECT_NEAR(fetches.bytes, 2.4e20, 1e13);
  }
}

}  // namespace
}  // namespace tailors::internal::test
