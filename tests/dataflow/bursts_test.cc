#include <list>

#include "tailors/config/buffer_sizes.h"
#include "tailors/engine/run.h"
#include "tailors/engine/verify.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Count InBursts(Count bytes, Count burst) { return CeilDiv(bytes, burst) * burst; }

// The padding of every miss of an LRU cache, which is kept as a list. A row takes 12 B a nonzero,
// and 8 B.
Count PlainPadding(const Workload& workload, Count capacity, Count burst) {
  const Pattern& b = workload.b_by_k();
  std::list<Index> held;
  Count occupancy = 0;
  Count padding = 0;
  for (const Index k : workload.a().Rows(0, workload.m())) {
    const Count length = b.Row(k).size();
    if (length == 0) continue;
    if (held.remove(k) == 0) {
      occupancy += length;
      padding += InBursts(12 * length + 8, burst) - (12 * length + 8);
    }
    for (held.push_front(k); occupancy > capacity; held.pop_back())
      occupancy -= b.Row(held.back()).size();
  }
  return padding;
}

VariantResult ResultUnder(Tracer& tracer, const Settings& settings, Count burst) {
  Settings own = settings;
  own.architecture.burst_bytes = burst;
  return RunVariants(tracer, own).value().results[0];
}

TEST(Bursts, EachMissOfACacheMovesWholeOnes) {
  Random random(71);
  for (int trial = 0; trial < 300; ++trial) {
    Tracer tracer(RandomWorkload(random, 24), {});
    const bool keeps_none = trial % 3 == 0;
    // With as many ways as any row needs, the outer product reads in the same order.
    Settings settings =
        SettingsWith({trial % 2 == 0 ? "dataflow=row-wise" : "dataflow=outer", "variants=untiled",
                      "buffer=cache", keeps_none ? "cache.policy=none" : "cache.policy=lru"});
    const Count capacity = settings.architecture.capacities.glb_b = UpTo(random, 60);
    const Count burst = 8 << random.Below(4);
    const VariantResult exact = ResultUnder(tracer, settings, 1);
    const VariantResult padded = ResultUnder(tracer, settings, burst);
    const Count padding = PlainPadding(tracer.workload(), keeps_none ? 0 : capacity, burst);
    ASSERT_EQ(padded.burst_padding_bytes, padding) << trial;
    ASSERT_EQ(padded.bytes.dram.b, exact.bytes.dram.b + padding) << trial;
    ASSERT_EQ(padded.nonzeros.dram.b, exact.nonzeros.dram.b) << trial;
    ASSERT_EQ(padded.energy_pj_by.picojoules[1], exact.energy_pj_by.picojoules[1])
        << "The GLB is not written the padding.";
    if (keeps_none) {
      ASSERT_EQ(exact.nonzeros.dram.b, tracer.Facts({}).multiplies) << trial;
    }
    settings.architecture.burst_bytes = burst;
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
  }
}

TEST(Bursts, ByHand) {
  // B's rows 0, 1 and 2 have 2, 2 and 1 nonzeros, and are read 3, 1 and 1 times.
  const Matrix a = MatrixOf(3, 4, {{0, 0}, {0, 1}, {1, 0}, {1, 2}, {2, 0}});
  const Matrix b = MatrixOf(4, 2, {{0, 0}, {0, 1}, {1, 0}, {1, 1}, {2, 0}, {3, 1}});
  Tracer tracer(Workload::Product(a, b).value(), {});
  const auto padding = [&](std::initializer_list<absl::string_view> settings) {
    return ResultUnder(tracer, SettingsWith(settings), 64).burst_padding_bytes;
  };
  EXPECT_EQ(padding({"dataflow=row-wise", "variants=untiled"}), 0)
      << "A tile that fits is one stream.";
  EXPECT_EQ(padding({"dataflow=row-wise", "variants=untiled", "buffer=buffet", "glb.capacity=3"}),
            4 * (64 - 32) + (64 - 20));
  EXPECT_EQ(padding({"dataflow=row-wise", "variants=untiled", "glb.fifo=1", "glb.capacity=4"}),
            2 * (64 - 20));
  EXPECT_EQ(padding({"dataflow=outer", "merge.ways=1"}), 4 * (64 - 32) + (64 - 16))
      << "Only the partial rows are scattered.";
  EXPECT_EQ(padding({"variants=prescient"}), std::nullopt);
}

TEST(Bursts, TheEquationsFollowTheSimulator) {
  Tracer tracer(Workload(Synthetic("road", 2500, 7000)), {});
  for (const auto& design : std::vector<std::vector<std::string>>{
           {"dataflow=row-wise", "buffer=cache"},
           {"dataflow=row-wise", "buffer=cache", "cache.policy=none"},
           {"dataflow=row-wise"},
           {"dataflow=outer", "merge.ways=1"},
           {"dataflow=outer", "buffer=cache", "cache.policy=none"}}) {
    const Settings settings = SettingsWith({"variants=untiled", "glb.capacity=3000",
                                            "dram.burst_bytes=128", "dram.bytes_per_cycle=16"})
                                  .With(design)
                                  .value();
    const CycleCheck cycles =
        *VerifyVariants(tracer, settings, {.timing = true}).value().results[0].cycles;
    EXPECT_NEAR(Ratio(cycles.modelled, cycles.simulated), 1, 0.03) << design.back();
    EXPECT_GT(Ratio(cycles.simulated, ResultUnder(tracer, settings, 1).cycles), 1.3)
        << design.back();
    ExpectToSurviveAFile(
        tracer, settings.With(std::vector<std::string>{"dram.burst_bytes=1"}).value(), settings);
  }
}

TEST(CacheTags, TakeTheirShareOfTheRoomOfB) {
  const auto machine = [](absl::string_view more) {
    return SettingsWith(
               {"dataflow=row-wise", "buffer=cache", "glb.size=2448", "cache.tag_bytes=4", more})
        .architecture;
  };
  // B has 816 B, which are 12 lines of 64 + 4 B, or 64 nonzeros of 12 B.
  EXPECT_EQ(machine("y=0.1").capacities, (Capacities{68, 64, 16384, 16384}));
  EXPECT_EQ(machine("cache.policy=none").capacities.glb_b, 68);
  EXPECT_EQ(machine("buffer=tailor").capacities.glb_b, 68);
  EXPECT_EQ(GlbBytes(machine("glb.capacity=64")), 3 * 768 + 48)
      << "They add to a capacity that is given.";
}

}  // namespace
}  // namespace tailors::internal::test
