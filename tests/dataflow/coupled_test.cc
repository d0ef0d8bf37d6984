// The simulator is the plain twin of these counts: tests/engine/verify_test.cc holds them to it.
#include "tailors/dataflow/inner/traffic/coupled_glb.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// One column of five nonzeros times its transpose, in one pair of GLB tiles.
Traffic TrafficOfAColumn(Extents pe_tile, std::initializer_list<absl::string_view> assignments) {
  Tracer tracer(Workload(MatrixOf(5, 1, {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}})), {});
  return tracer.Evaluate(Tiling{{5, 1, 5}, pe_tile}, SettingsWith(assignments))->traffic;
}

TEST(Coupled, BumpedDataComesOnceForEachBandThatReadsIt) {
  // Three of B's nonzeros stay, and two are bumped.
  const auto b_from_dram = [](absl::string_view one, absl::string_view another = "keep=first") {
    return TrafficOfAColumn({1, 1, 1}, {"glb.capacity.b=4", "glb.fifo=1", one, another})
        .dram_b.nonzeros;
  };
  EXPECT_EQ(b_from_dram("pe.count=10"), 3 + 2 * 1);
  EXPECT_EQ(b_from_dram("pe.count=4"), 3 + 2 * 3);
  EXPECT_EQ(b_from_dram("glb.multicast=false"), 3 + 2 * 5);
  EXPECT_EQ(b_from_dram("pe.count=4", "buffer=buffet"), 5 * 3);
  EXPECT_EQ(b_from_dram("pe.count=2", "levels=independent"), 5);
}

TEST(Coupled, MostReadKeepsWhatThePesRefetch) {
  // A is one PE tile, whose last two nonzeros are read for each of B's five tiles.
  const auto a_from_dram = [](absl::string_view keep) {
    return TrafficOfAColumn(
               {5, 1, 1}, {"glb.capacity.a=4", "glb.fifo=1", "pe.capacity.a=4", "pe.fifo=1", keep})
        .dram_a.nonzeros;
  };
  EXPECT_EQ(a_from_dram("keep=first"), 3 + 2 * 5);
  EXPECT_EQ(a_from_dram("keep=most-read"), 5);
}

class CoupledCases : public testing::Test {
 protected:
  template <typename Check>
  void ForEach(Check check) {
    for (int trial = 0; trial < 1000; ++trial) {
      Tracer tracer(RandomWorkload(random_, 18), {});
      Settings settings;
      settings.architecture = RandomArchitecture(random_);
      settings.architecture.levels = Levels::kCoupled;
      check(tracer, RandomTiling(random_, tracer.workload()), settings);
    }
  }

 private:
  Random random_{31};
};

TEST_F(CoupledCases, ThePairsFillsAddUpToTheRuns) {
  ForEach([](Tracer& tracer, const Tiling& tiling, const Settings& settings) {
    const TilingTrace trace = tracer.Tiles(tiling).value();
    const Pattern& a = trace.a->glb.tiles.grid;
    const Pattern& b = trace.b->glb.tiles.grid;
    const Evaluation result = tracer.Evaluate(tiling, settings).value();
    Architecture machine = settings.architecture;
    machine.restraint = result.restraint;
    inner::CoupledGlb glb(trace, machine);
    Count a_fills = 0;
    Count b_fills = 0;
    for (Count b_tile = 0; b_tile < b.nonzeros(); ++b_tile) {
      bool first = true;
      for (Count a_tile = 0; a_tile < a.nonzeros(); ++a_tile) {
        if (a.indices()[a_tile] != b.indices()[b_tile]) continue;
        a_fills += glb.FillsOfA(a_tile, b_tile);
        b_fills += glb.FillsOfB(a_tile, b_tile, std::exchange(first, false));
      }
    }
    const Traffic& traffic = result.traffic;
    ASSERT_EQ(a_fills, traffic.dram_a.nonzeros);
    ASSERT_EQ(b_fills, traffic.dram_b.nonzeros);
  });
}

TEST_F(CoupledCases, MostReadIsNeverWorseAndReuseIsAShare) {
  ForEach([](Tracer& tracer, const Tiling& tiling, Settings settings) {
    settings.architecture.keep = Keep::kFirst;
    const Traffic first = tracer.Evaluate(tiling, settings)->traffic;
    settings.architecture.keep = Keep::kMostRead;
    const Traffic most_read = tracer.Evaluate(tiling, settings)->traffic;
    for (const auto side : {&Traffic::dram_a, &Traffic::dram_b}) {
      ASSERT_LE((most_read.*side).nonzeros, (first.*side).nonzeros);
      ASSERT_LE(static_cast<double>((first.*side).refetched), (first.*side).rereads);
    }
  });
}

}  // namespace
}  // namespace tailors::internal::test
