#include "tailors/dataflow/gathering/check/merger.h"
#include "tailors/dataflow/outer/chunk_timer.h"
#include "tailors/dataflow/outer/merge_timer.h"
#include "tailors/dataflow/outer/phases.h"
#include "tailors/engine/run.h"
#include "tailors/engine/verify.h"
#include "tailors/product/partial_outputs.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Settings RandomOuter(Random& random, Count ways) {
  Settings settings;
  Architecture& machine = settings.architecture = RandomArchitecture(random);
  machine.dataflow = LoopNest::kOuter;
  machine.merge_ways = ways;
  machine.merge_share = random.Below(2) == 0 ? 1 : random.Unit();
  machine.buffer = static_cast<Idiom>(random.Below(3));
  machine.eviction = static_cast<Eviction>(random.Below(2));
  machine.lookahead = random.Below(12);
  return settings;
}

TEST(Outer, TheExampleByHand) {
  // The condensed columns weigh 2 + 2, 1 and 2. Two ways merge the last two first, which leaves
  // row 0 with the partial outputs 0 and 2.
  const Matrix a = MatrixOf(2, 4, {{0, 0}, {0, 1}, {0, 2}, {1, 0}});
  const Matrix b = MatrixOf(4, 3, {{0, 0}, {0, 1}, {1, 2}, {2, 0}, {2, 2}, {3, 1}});
  Tracer tracer(Workload::Product(a, b).value(), {});
  const auto under = [&](absl::string_view ways) {
    return RunVariants(tracer, SettingsWith({"dataflow=outer", "buffer=cache", "storage=csr",
                                             "pe.count=1", ways}))
        .value()
        .results.at(0);
  };
  const VariantResult one = under("merge.ways=1");
  EXPECT_EQ(one.variant, "untiled");
  EXPECT_EQ(one.nonzeros.dram.b, 5);
  EXPECT_EQ(one.bytes.dram.spilled, 2 * (7 * 12 + 4 * 4));
  EXPECT_EQ(one.merging->comparisons, 5 * 2);  // Row 1 has one partial row, and nothing to compare.
  EXPECT_EQ(one.cycles_spent->parts[CyclesSpent::kMerging], 7);
  const VariantResult two = under("merge.ways=2");
  EXPECT_EQ(two.bytes.dram.spilled, 2 * 2 * 12);
  EXPECT_EQ(two.merging->comparisons, 7 + 2);
  EXPECT_GT(two.merging->energy_pj, 0);
  EXPECT_EQ(under("merge.ways=3").nonzeros.dram.spilled, 0);
}

TEST(Outer, TheMergeTreeEqualsThePlainOne) {
  Random random(50);
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<Count> weights(random.Below(40));
    for (Count& weight : weights) weight = random.Below(1 + trial % 7);
    const Count ways = 2 + random.Below(6);
    const MergeTree tree(weights, ways);
    std::vector<std::vector<size_t>> rounds;
    for (const MergeTree::Round& round : tree.rounds()) {
      rounds.emplace_back(round.columns.begin(), round.columns.end());
      for (const Index result : round.results) rounds.back().push_back(weights.size() + result);
    }
    ASSERT_EQ(rounds, PlainRounds(weights, ways)) << trial;
  }
}

TEST(Outer, ASingleRoundOfATimesItsTransposeHasThePhasesOfAnyProduct) {
  Random random(61);
  for (int trial = 0; trial < 200; ++trial) {
    const Matrix a = RandomMatrix(random, UpTo(random, 40), UpTo(random, 40));
    const Matrix copy = MatrixOf(a.rows(), a.cols(), PointsOf(a.ByRows()));
    const auto contents = [](const Workload& workload) {
      const auto [phases, spilled] = outer::CountPhases(OutputCounter(workload), 32, {});
      std::vector<Count> numbers = {spilled.value, phases.a_fibers, phases.effectual_rows};
      numbers.insert(numbers.end(), phases.reads.begin(), phases.reads.end());
      numbers.insert(numbers.end(), phases.last_batch_ends.begin(), phases.last_batch_ends.end());
      for (const outer::Batch& batch : phases.all.back().batches)
        numbers.insert(numbers.end(),
                       {batch.a_nonzeros, batch.reads, batch.multiplies, batch.written});
      return numbers;
    };
    ASSERT_EQ(contents(Workload(a)), contents(Workload::Product(a, copy.Transposed()).value()));
  }
}

TEST(Outer, TheSimulatorsAgreeWithTheModel) {
  Random random(51);
  for (int trial = 0; trial < 900; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 20), {});
    Settings settings =
        RandomOuter(random, trial % 9 == 0 ? Architecture::kUnlimited : UpTo(random, 5));
    if (trial % 3 == 0) DrawWidths(random, tracer.workload(), settings.architecture);
    if (tracer.workload().b().dense()) settings.b = "dense:1";
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
    const VariantResult result = RunVariants(tracer, settings)->results[0];
    ASSERT_GE(result.lower_bound.dram_bytes_ratio, 1) << trial;
    ASSERT_GE(result.lower_bound.cycles_ratio, 1) << trial;
  }
}

TEST(Outer, OneTraceReplaysOnAnyHardwareWithItsWays) {
  Random random(52);
  for (int trial = 0; trial < 200; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 20), {});
    const Count ways = UpTo(random, 4);
    const Settings traced = RandomOuter(random, ways);
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, traced, RandomOuter(random, ways)))
        << trial;
  }
}

TEST(Outer, TheEquationsFollowTheTimedSimulator) {
  for (const char* kind : {"rmat", "banded"}) {
    Tracer tracer(Workload(Synthetic(kind, 1500, 7000)), {});
    for (const char* bound_by : {"pe.count=128", "pe.count=2", "glb.bytes_per_cycle=16"}) {
      for (const char* ways : {"merge.ways=1", "merge.ways=8"}) {
        const VerifyResult verdict =
            VerifyVariants(tracer,
                           SettingsWith({"dataflow=outer", "buffer=cache", "merge.share=0.5",
                                         "glb.capacity=2048", bound_by, ways}),
                           {.timing = true, .values = false})
                .value();
        EXPECT_NEAR(verdict.results[0].cycles->error(), 0, 0.1)
            << kind << " " << bound_by << " " << ways;
      }
    }
  }
}

// Where both of the GLB's windows are busy, the fluid and the chunks differ in how the refills
// meet, so the simulator judges both. The smaller matrix has its chunks followed, and the larger is
// a fluid.
TEST(Outer, TheEquationsFollowTheTimedSimulatorWhereAWindowSetsThePace) {
  for (const Index rows : {2000U, 17'000U}) {
    Tracer tracer(Workload(Synthetic("uniform", rows, Count{8} * rows)), {});
    const VerifyResult verdict =
        VerifyVariants(
            tracer,
            SettingsWith({"dataflow=outer", "pe.count=64", "glb.capacity=2048", "glb.fifo=128"}),
            {.timing = true, .values = false})
            .value();
    EXPECT_NEAR(verdict.results[0].cycles->error(), 0, 0.05) << rows;
  }
}

TEST(Outer, ALongPhaseTakesAsLongAsAFluidAsChunkByChunk) {
  const std::vector<outer::ChunkedBatch> batches(16, {.steps = 20'000,
                                                      .a_nonzeros = 2500,
                                                      .fetched = 4000,
                                                      .with_a = 0.9,
                                                      .with_misses = 0.5,
                                                      .a_bytes = 30'000,
                                                      .fetched_bytes = 48'000,
                                                      .port_bytes = 260'000,
                                                      .outputs = 500});
  for (const char* bound_by :
       {"pe.count=64", "pe.count=2", "glb.bytes_per_cycle=16", "glb.fifo=32", "pe.capacity=16"}) {
    const Architecture machine =
        SettingsWith({"dataflow=outer", "pe.count=64", bound_by}).architecture;
    const auto cycles = [&](const TimedRows& timed) {
      return timed.timeline.Stretch(timed.slack, 64, Half::kBoth, 0).cycles;
    };
    EXPECT_NEAR(cycles(outer::TimeAsAFluid(batches, 100, machine)) /
                    cycles(outer::FollowChunks(batches, 100, machine)),
                1, 0.1)
        << bound_by;
  }
}

TEST(Outer, ALongMergeTakesAsLongAsWhenItsQueuesAreFollowed) {
  Random random(53);
  RowLoad load;
  load.a_bytes = 4;
  load.b_bytes = 12;
  load.output_room_cycles = 200;
  for (Count batch = 1; batch <= 40; ++batch) {
    while (load.rows.size() < 1000 * batch)
      load.rows.push_back({UpTo(random, 9), UpTo(random, 60)});
    load.batches.push_back({load.rows.size(), 0.01, 0.01});
  }
  load.rows[30'000].steps = 40'000;  // A hub.
  RowLoad followed = load;
  for (const StreamedRow& row : load.rows) followed.missed.push_back(row.steps);
  for (const char* bound_by : {"pe.count=64", "pe.count=2", "dram.bytes_per_cycle=16",
                               "glb.capacity=256", "pe.capacity=16"}) {
    const Architecture machine =
        SettingsWith({"buffer=buffet", "pe.count=64", "dram.bytes_per_cycle=4096",
                      "pe.capacity=1024", bound_by})
            .architecture;
    const auto cycles = [&](const TimedRows& timed) {
      return timed.timeline.Stretch(timed.slack, 64, Half::kBoth, 0).cycles;
    };
    EXPECT_NEAR(
        cycles(outer::TimeMerging(load.rows, load, machine)) / cycles(TimeRows(followed, machine)),
        1, 0.1)
        << bound_by;
  }
}

TEST(Outer, SampledSpillsAndCyclesHoldTheExactOnesInTheirIntervals) {
  Tracer tracer(Workload(Synthetic("rmat", 8000, 30'000)), {});
  Settings settings = SettingsWith(
      {"dataflow=outer", "merge.ways=2", "pe.count=8", "dram.bytes_per_cycle=128", "tolerance=0"});
  const VariantResult exact = RunVariants(tracer, settings)->results[0];
  EXPECT_FALSE(exact.CyclesCount().sampled);
  settings.tolerance = 0.02;
  settings.output_counts = Counting::kSampled;
  int held = 0;
  for (settings.tiler.seed = 0; settings.tiler.seed < 5; ++settings.tiler.seed) {
    const VariantResult sampled = RunVariants(tracer, settings)->results[0];
    ASSERT_TRUE(sampled.spilled_count.sampled);
    for (const auto& [estimate, value] :
         {std::pair(sampled.spilled_count, exact.spilled_count.value),
          std::pair(sampled.CyclesCount(), exact.cycles)})
      held += estimate.low <= value && value <= estimate.high ? 1 : 0;
  }
  EXPECT_GE(held, 9);
}

}  // namespace
}  // namespace tailors::internal::test
