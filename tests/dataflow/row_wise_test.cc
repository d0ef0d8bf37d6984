#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/engine/verify.h"
#include "tailors/report/documents/run_document.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Settings RandomRowWise(Random& random) {
  Settings settings;
  Architecture& machine = settings.architecture = RandomArchitecture(random);
  machine.dataflow = LoopNest::kRowWise;
  machine.levels = Levels::kCoupled;
  machine.buffer = static_cast<Idiom>(random.Below(3));
  machine.storage = static_cast<RowStorage>(random.Below(2));
  machine.eviction = static_cast<Eviction>(random.Below(3));
  machine.burst_bytes = random.Below(2) == 0 ? 1 : 16 << random.Below(3);
  machine.lookahead = random.Below(12);
  machine.merge_ways = 2 + random.Below(12);
  return settings;
}

TEST(RowWise, TheExampleByHand) {
  // A's rows gather B's rows 0, 1, 0, 2 and 0, which have 2, 2 and 1 nonzeros. Row 3 is never read.
  const Matrix a = MatrixOf(3, 4, {{0, 0}, {0, 1}, {1, 0}, {1, 2}, {2, 0}});
  const Matrix b = MatrixOf(4, 2, {{0, 0}, {0, 1}, {1, 0}, {1, 1}, {2, 0}, {3, 1}});
  Tracer tracer(Workload::Product(a, b).value(), {});
  const auto fills = [&](absl::string_view buffer, absl::string_view capacity) {
    return RunVariants(tracer, SettingsWith({"dataflow=row-wise", "variants=untiled", "glb.fifo=1",
                                             buffer, capacity}))
        ->results[0]
        .nonzeros.dram.b;
  };
  EXPECT_EQ(fills("buffer=tailor", "glb.capacity=3"), 6);
  EXPECT_EQ(fills("buffer=tailor", "glb.capacity=2"), 6 + 2);
  EXPECT_EQ(fills("buffer=buffet", "glb.capacity=3"), 6 + 2 * 2);
  EXPECT_EQ(fills("buffer=cache", "glb.capacity=2"), 5 + 2 * 2);
  EXPECT_EQ(fills("buffer=cache", "glb.capacity=3"), 5 + 2);
  EXPECT_EQ(fills("buffer=cache", "glb.capacity=4"), 5);
}

TEST(RowWise, ALongRowIsChargedItsFurtherPasses) {
  // Of five nonzeros, three ways first merge the last three. Those reach the columns 0, 1 and 3.
  const Matrix a = MatrixOf(1, 5, {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}});
  const Matrix b = MatrixOf(5, 4, {{0, 2}, {1, 2}, {2, 0}, {2, 1}, {3, 1}, {4, 3}});
  Tracer tracer(Workload::Product(a, b).value(), {});
  const auto under = [&](absl::string_view ways) {
    return RunVariants(tracer,
                       SettingsWith({"dataflow=row-wise", "variants=untiled", "pe.count=1", ways}))
        ->results[0];
  };
  const VariantResult three = under("merge.ways=3");
  const VariantResult five = under("merge.ways=5");
  EXPECT_EQ(three.merging->partial_outputs, Estimate::Exact(3));
  EXPECT_EQ(five.merging->partial_outputs, Estimate::Exact(0));
  EXPECT_EQ(three.cycles_spent->parts[CyclesSpent::kMerging], 3);
  EXPECT_GE(three.cycles, five.cycles + 2);
  EXPECT_GT(three.energy_pj, five.energy_pj);
  EXPECT_THAT(three.caveats, testing::IsEmpty());
}

TEST(RowWise, TheSimulatorsAgreeWithTheModelOnAnyTiles) {
  Random random(42);
  for (int trial = 0; trial < 1500; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 16), {});
    Settings settings = RandomRowWise(random);
    settings.tiles = RandomTiling(random, tracer.workload());
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings)) << trial;
    const VariantResult result = RunVariants(tracer, settings)->results[0];
    ASSERT_GE(result.lower_bound.dram_bytes_ratio, 1) << trial;
    ASSERT_GE(result.lower_bound.cycles_ratio, 1) << trial;
  }
}

TEST(RowWise, EveryTilerRunsUnderIt) {
  Random random(43);
  for (int trial = 0; trial < 60; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 20), {});
    Settings settings = RandomRowWise(random);
    settings.tiler.shape = static_cast<ShapeRule>(trial % 2);
    settings.variants = {"prescient", "naive",   "overbooked", "refined",
                         "best-y",    "untiled", "guided"};
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings));
    const RunResult run = RunVariants(tracer, settings).value();
    EXPECT_EQ(run.results[0].buffers.glb.b.stats.overbooked_tiles, 0);
    for (const VariantResult& result : run.results)
      EXPECT_LE(run.results.back().cycles, 1.01 * result.cycles + 1);
  }
}

TEST(RowWise, MachinesThatShareATracerGetTheTrafficThatEachWouldAlone) {
  const Workload workload(Synthetic("rmat", 300, 2000));
  Tracer shared(workload, {});
  for (const char* buffer : {"buffer=tailor", "buffer=cache"}) {
    for (const char* change :
         {"pe.count=3", "glb.capacity=150", "glb.fifo=40", "keep=most-read", "dram.burst_bytes=64",
          "cache.policy=lookahead", "precision.a=int8", "precision.b=int8", "storage=csr"}) {
      const Settings settings =
          SettingsWith({"dataflow=row-wise", "variants=fixed", "tiles=300,100,200:1,100,200",
                        "glb.capacity=100", buffer, change});
      Tracer own(workload, {});
      EXPECT_EQ(DumpJson(DocumentOf(RunVariants(shared, settings).value())),
                DumpJson(DocumentOf(RunVariants(own, settings).value())))
          << buffer << " " << change;
    }
  }
}

TEST(RowWise, OneTraceReplaysUnderAnyBuffer) {
  Random random(44);
  for (int trial = 0; trial < 200; ++trial) {
    Tracer tracer(SparseOrDenseWorkload(random, 20), {});
    Settings traced = RandomRowWise(random);
    Settings replayed = RandomRowWise(random);
    replayed.architecture.pes = traced.architecture.pes;
    replayed.architecture.merge_ways = traced.architecture.merge_ways;
    replayed.tiles = traced.tiles = RandomTiling(random, tracer.workload());
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, traced, replayed));
  }
}

TEST(RowWise, TheEquationsFollowTheTimedSimulator) {
  for (const char* kind : {"rmat", "banded"}) {
    Tracer tracer(Workload(Synthetic(kind, 2000, 12'000)), {});
    for (const char* bound_by : {"pe.count=128", "pe.count=2", "glb.bytes_per_cycle=16"}) {
      for (const char* buffer : {"buffer=tailor", "buffer=cache"}) {
        const VerifyResult verdict =
            VerifyVariants(tracer,
                           SettingsWith({"dataflow=row-wise", "variants=prescient,untiled",
                                         "glb.capacity=4096", bound_by, buffer}),
                           {.timing = true, .values = false})
                .value();
        for (const VariantCheck& check : verdict.results)
          EXPECT_NEAR(check.cycles->error(), 0, 0.1) << kind << " " << bound_by << " " << buffer;
      }
    }
  }
}

TEST(RowWise, TheEquationsFollowTheTimedSimulatorInTinyBuffers) {
  Tracer tracer(Workload(Synthetic("rmat", 500, 3000)), {});
  for (const char* glb : {"glb.capacity=32", "glb.capacity=1024"}) {
    for (const char* pe : {"pe.capacity=1", "pe.capacity=16"}) {
      for (const char* change :
           {"pe.count=4", "shape=square", "buffer=cache", "glb.bytes_per_cycle=16"}) {
        const VerifyResult verdict =
            VerifyVariants(
                tracer, SettingsWith({"dataflow=row-wise", "variants=overbooked", glb, pe, change}),
                {.timing = true, .values = false})
                .value();
        EXPECT_NEAR(verdict.results[0].cycles->error(), 0, 0.1)
            << glb << " " << pe << " " << change;
      }
    }
  }
}

TEST(RowWise, WhatMakesNoSenseIsRefusedWithTheReason) {
  const auto refusal = [](std::initializer_list<absl::string_view> assignments) {
    return Message(CheckRunnable(SettingsWith(assignments)));
  };
  EXPECT_THAT(refusal({"buffer=cache"}), HasSubstr("needs dataflow=row-wise or outer: "));
  EXPECT_THAT(refusal({"dataflow=row-wise", "merge.ways=1"}), HasSubstr("needs dataflow=outer: "));
  EXPECT_THAT(refusal({"dataflow=row-wise", "intersection=skip-ahead"}),
              HasSubstr("no intersection"));
  EXPECT_THAT(refusal({"dataflow=row-wise", "variants=drt"}),
              HasSubstr("drt: it needs dataflow=inner: "));
  EXPECT_THAT(refusal({"dataflow=row-wise", "variants=uniform-occupancy"}),
              HasSubstr("needs dataflow=inner: "));
  EXPECT_THAT(refusal({"drt.charges=published", "intersection=skip-ahead"}),
              HasSubstr("drt.charges=machine"));
}

}  // namespace
}  // namespace tailors::internal::test
