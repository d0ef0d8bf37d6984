#include "tailors/engine/run.h"
#include "tailors/product/skip_ahead.h"
#include "tailors/simulator/grown_stays.h"
#include "tailors/tiling/grown_together.h"
#include "tailors/tiling/live_ks.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// Nonzeros in a few clumps, so that micro tiles range from empty to crowded.
Matrix ClumpedMatrix(Random& random, Index rows, Index cols) {
  Points points;
  for (Count clumps = UpTo(random, 12); clumps > 0; --clumps) {
    const Count row = random.Below(rows);
    const Count col = random.Below(cols);
    const Count height = UpTo(random, random.Below(2) == 0 ? 40 : rows);
    const Count width = UpTo(random, random.Below(2) == 0 ? 40 : cols);
    for (Count left = UpTo(random, 60); left > 0; --left)
      points.emplace((row + random.Below(height)) % rows, (col + random.Below(width)) % cols);
  }
  return MatrixOf(rows, cols, points);
}

// B is often wider than a panel.
Workload WideWorkload(Random& random) {
  const Count kind = random.Below(8);
  if (kind == 0) return RandomWorkload(random, 20);
  const Index rows = UpTo(random, 300);
  const Matrix a = ClumpedMatrix(random, rows, UpTo(random, kind == 1 ? 70 : 200));
  if (kind == 1)
    return Workload::Product(a, Matrix(Pattern::Dense(UpTo(random, 40), a.cols())).Transposed())
        .value();
  return Workload::Product(a,
                           ClumpedMatrix(random, a.cols(), UpTo(random, kind < 4 ? 200 : 14'000)))
      .value();
}

Settings RandomDrt(Random& random) {
  Settings settings = SettingsWith({"variants=drt"});
  Architecture& machine = settings.architecture = RandomArchitecture(random);
  machine.capacities.glb_a *= UpTo(random, 6);
  machine.capacities.glb_b *= UpTo(random, 12);
  if (random.Below(3) == 0) machine.drt_charges = DrtCharges::kPublished;
  machine.drt_metadata = random.Below(2) == 0;
  return settings;
}

TEST(Drt, WithMetadataItFetchesTheBytesOfItsMicroTiles) {
  Random random(44);
  for (int trial = 0; trial < 60; ++trial) {
    const Index k = UpTo(random, 200);
    const Matrix a = ClumpedMatrix(random, UpTo(random, 300), k);
    Tracer tracer(Workload::Product(a, a.Transposed()).value(), {});
    Settings settings = SettingsWith({"variants=drt", "drt.metadata=true", "levels=independent"});
    settings.architecture.capacities.glb_a = settings.architecture.capacities.glb_b = 800;
    const Workload& workload = tracer.workload();
    const auto bytes_of = [](const Operand& tile, Index Element::*row) {
      Count bytes = 0;
      for (const auto& [micro_k, tiles] : MicroTilesOf(tile)) {
        for (const auto& [place, micro] : tiles) bytes += BytesOfMicroTile(micro, row);
      }
      return static_cast<double>(bytes);
    };
    double of_a = 0;
    double of_b = 0;
    for (const SimulatedStay& stay :
         GrowStays(WithValues(workload.a(), 1), WithValues(workload.b(), 2),
                   tracer.Facts({}).extents, GrowthOn(settings.architecture))) {
      of_b += bytes_of(stay.b, &Element::k);
      for (const Operand& tile : stay.a) of_a += bytes_of(tile, &Element::row);
    }
    const VariantResult result = RunVariants(tracer, settings)->results[0];
    ASSERT_NEAR(static_cast<double>(result.bytes.dram.a), of_a, 1) << trial;
    ASSERT_NEAR(static_cast<double>(result.bytes.dram.b), of_b, 1) << trial;
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, settings, settings)) << trial;
  }
}

TEST(Drt, MetadataTakesRoomInTheGlb) {
  // Ten micro tiles along K have one nonzero each: 12 B, and 20 B of metadata. The room is for 8 ×
  // 12 B.
  Points points;
  for (Index i = 0; i < 10; ++i) points.emplace(0, 32 * i);
  Tracer tracer(Workload(MatrixOf(1, 320, points)), {});
  const auto tiles_of_b = [&](absl::string_view metadata) {
    return RunVariants(tracer, SettingsWith({"variants=drt", "glb.capacity=8", metadata}))
        ->results[0]
        .buffers.glb.b.tiles;
  };
  EXPECT_EQ(tiles_of_b("drt.metadata=false"), 2);
  EXPECT_EQ(tiles_of_b("drt.metadata=true"), 4);
}

TEST(Drt, TheSimulatorsAgreeWithTheModel) {
  Random random(45);
  for (int trial = 0; trial < 500; ++trial) {
    Tracer tracer(WideWorkload(random), {});
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, RandomDrt(random))) << trial;
  }
}

TEST(Drt, TilesGrownTogetherAreThoseGrownForEachTileOfB) {
  const auto listed = [](const std::vector<GrownPeTile>& tiles) {
    std::vector<std::array<Count, 5>> list;
    list.reserve(tiles.size());
    for (const auto& [rows, load, begins] : tiles)
      list.push_back({rows.begin, rows.end, load.occupancy, load.fibers, begins ? 1U : 0U});
    return list;
  };
  Random random(48);
  for (int trial = 0; trial < 100; ++trial) {
    const Index k = UpTo(random, 700);
    const Workload workload(trial % 10 == 0 ? Matrix(Pattern::Dense(UpTo(random, 70), k))
                                            : ClumpedMatrix(random, UpTo(random, 400), k));
    Growth growth{UpTo(random, 2000), 1, UpTo(random, trial % 2 == 0 ? 20 : 400), 1};
    if (trial % 3 > 0) growth.a_prices = {.nonzero = 3, .index = 2, .lists_rows = trial % 3 == 1};
    std::vector<GrownStay> stays(trial % 4 == 0 ? kMostStaysTogether : UpTo(random, 64));
    for (GrownStay& stay : stays) {
      const Count one_in = UpTo(random, 4);
      for (Index micro = 0; micro * Growth::kMicroSide < k; ++micro) {
        if (random.Below(one_in) == 0) stay.live.push_back(micro);
      }
    }
    MicroCounts seen;
    Count reported = 0;
    const auto together = GrowTogether(workload.a(), growth, stays, seen, [&](Count made) {
      reported += made;
      return true;
    });
    MicroMeter meter(workload.a_by_k(), growth.a_prices);
    MicroCounts seen_singly;
    Count tiles = 0;
    for (size_t i = 0; i < stays.size(); ++i) {
      const std::vector<Measured> rows =
          meter.Columns(stays[i].live, {0, workload.m()}, seen_singly);
      ASSERT_EQ(listed(together[i]), listed(PackRows(rows, growth.glb_a, growth.pe_a))) << trial;
      tiles += together[i].size();
    }
    ASSERT_EQ(seen.tiles, seen_singly.tiles) << trial;
    ASSERT_EQ(seen.rows, seen_singly.rows) << trial;
    ASSERT_EQ(reported, tiles) << trial;
  }
}

TEST(Drt, LiveKsAreThoseListedWithOrWithoutABitmap) {
  Random random(47);
  for (int trial = 0; trial < 30; ++trial) {
    const Index first = random.Below(200) * Growth::kMicroSide;
    GrownStay stay{0, {first, first + UpTo(random, 6000)}, {0, 1}};
    std::set<Index> live;
    for (int i = 0; i < 40; ++i)
      live.insert((first + random.Below(stay.k.size())) / Growth::kMicroSide);
    stay.live.assign(live.begin(), live.end());
    for (const Count lookups : {0, 1000}) {
      const LiveKs ks(stay, lookups);
      for (Index k = first; k < stay.k.end; ++k)
        ASSERT_EQ(ks.Has(k), live.contains(k / Growth::kMicroSide)) << trial;
    }
  }
}

TEST(Drt, ThePublishedBytesAreThoseOfPlainMicroTiles) {
  const auto bytes_of = [](const Operand& elements, Index Element::*row) {
    Count bytes = 0;
    for (const auto& [k, tiles] : MicroTilesOf(elements)) {
      for (const auto& [place, tile] : tiles) bytes += BytesOfMicroTile(tile, row);
    }
    return bytes;
  };
  Random random(46);
  for (int trial = 0; trial < 150; ++trial) {
    Tracer tracer(WideWorkload(random), {});
    Settings settings = RandomDrt(random);
    settings.architecture.drt_charges = DrtCharges::kPublished;
    const RunResult run = RunVariants(tracer, settings).value();
    const Operand a = WithValues(tracer.workload().a(), 1);
    const Operand b = WithValues(tracer.workload().b(), 2);
    Count a_bytes = 0;
    Tax tax{0, b.size()};
    for (const auto& [k, tiles] : MicroTilesOf(b)) tax.tiles += tiles.size();
    for (const SimulatedStay& stay :
         GrowStays(a, b, run.workload.extents, GrowthOn(settings.architecture))) {
      for (const Operand& tile : stay.a) {
        a_bytes += bytes_of(tile, &Element::row);
        for (const auto& [k, tiles] : MicroTilesOf(tile)) tax += {tiles.size(), 0};
        tax.nonzeros += tile.size();
      }
    }
    Operand z;
    for (const Output& output : PlainProduct(a, b, run.workload.extents))
      z.push_back({output.m, output.n});
    const VariantResult& result = run.results[0];
    ASSERT_EQ(result.bytes.dram.a, a_bytes);
    ASSERT_EQ(result.bytes.dram.b, bytes_of(b, &Element::k));
    ASSERT_EQ(result.bytes.dram.z, bytes_of(z, &Element::row));
    ASSERT_EQ(std::pair(result.tax.tiles, result.tax.nonzeros), std::pair(tax.tiles, tax.nonzeros));
  }
}

TEST(Drt, SkipAheadStepsAreThoseOfEveryPairOfRows) {
  const auto fibers_of = [](const Operand& tile) {
    std::map<Index, std::vector<Index>> rows;
    for (const Element& element : tile) rows[element.row].push_back(element.k);
    return rows;
  };
  Random random(47);
  for (int trial = 0; trial < 60; ++trial) {
    Tracer tracer(WideWorkload(random), {});
    if (tracer.workload().b().dense()) continue;
    Settings settings = RandomDrt(random);
    settings.architecture.drt_charges = DrtCharges::kMachine;
    settings.architecture.intersection = Intersection::kSkipAhead;
    const RunResult run = RunVariants(tracer, settings).value();
    Count steps = 0;
    for (const SimulatedStay& stay :
         GrowStays(WithValues(tracer.workload().a(), 1), WithValues(tracer.workload().b(), 2),
                   run.workload.extents, GrowthOn(settings.architecture))) {
      const auto columns = fibers_of(stay.b);
      for (const Operand& tile : stay.a) {
        for (const auto& row : fibers_of(tile)) {
          for (const auto& column : columns) steps += SkipAheadSteps(row.second, column.second);
        }
      }
    }
    ASSERT_EQ(run.results[0].intersection->steps, steps);
  }
}

TEST(Drt, APanelThatFitsWidensAndOneThatDoesNotIsCutAlongK) {
  Points points;
  for (Index n = 0; n < 4096; n += 64) points.insert({{0, n}, {40, n}});
  for (Index n = 4096; n < 16'384; n += 256) points.emplace(70, n);
  const Matrix a = MatrixOf(1, 96, {{0, 0}, {0, 40}, {0, 70}});
  Tracer tracer(Workload::Product(a, MatrixOf(96, 16'384, points)).value(), {});
  const TilingTrace tiles = tracer.Tiles(Growth{100, 100, 100, 100}).value();
  std::vector<std::array<Index, 4>> boxes;
  for (const GrownStay& stay : *tiles.grown()->stays)
    boxes.push_back({stay.k.begin, stay.k.end, stay.n.begin, stay.n.end});
  EXPECT_EQ(boxes, (std::vector<std::array<Index, 4>>{
                       {0, 32, 0, 4096}, {32, 96, 0, 4096}, {0, 96, 4096, 16'384}}));
  // Each of the three meets one of A's nonzeros, and the others are not fetched.
  EXPECT_EQ(tiles.a->glb.occupancies.nonzeros(), 3);
}

TEST(Drt, WhatFitsWholeIsChargedAsPrescientIs) {
  Tracer tracer(Workload(Synthetic("rmat", 900, 5000)), {});
  const RunResult run = RunVariants(tracer, SettingsWith({"variants=prescient,drt"})).value();
  EXPECT_EQ(run.results[1].cycles, run.results[0].cycles);
  EXPECT_EQ(run.results[1].energy_pj, run.results[0].energy_pj);
}

TEST(Drt, SampledSpillsAreNearTheExactOnes) {
  Tracer tracer(Workload(Synthetic("rmat", 20'000, 40'000)), {});
  const auto spilled = [&](absl::string_view method) {
    return RunVariants(tracer, SettingsWith({"variants=drt", "glb.capacity=4096", method}))
        ->results[0]
        .spilled_count;
  };
  const Estimate sampled = spilled("output_counts=sampled");
  EXPECT_TRUE(sampled.sampled);
  EXPECT_NEAR(Ratio(sampled.value, spilled("output_counts=exact").value), 1, 0.02);
}

TEST(Drt, ItsTraceReplaysAndOverbooksASmallerBuffer) {
  Random random(48);
  for (int trial = 0; trial < 100; ++trial) {
    Tracer tracer(WideWorkload(random), {});
    const Settings settings = RandomDrt(random);
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, settings, settings));
    const Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
    Settings smaller = settings;
    smaller.architecture.capacities.glb_b = 1 + settings.architecture.capacities.glb_b / 3;
    const absl::StatusOr<RunResult> replayed = ResultOf(trace, smaller);
    if (settings.architecture.drt_charges == DrtCharges::kPublished) {
      ASSERT_THAT(Message(replayed), HasSubstr("a replay cannot change those"));
    } else if (smaller.architecture.capacities.glb_b > 1) {
      const Simulation walk =
          DataflowOf(smaller.architecture)
              .SimulateCounts(WithValues(tracer.workload().a(), 1),
                              WithValues(tracer.workload().b(), 2), trace.workload.extents,
                              trace.variants[0].tiles->layout(), smaller.architecture)
              .value();
      ASSERT_EQ(replayed->results[0].nonzeros.dram.b, walk.counts.dram_b);
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
