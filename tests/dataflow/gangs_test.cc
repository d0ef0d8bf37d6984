#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/timed/planner.h"
#include "tailors/dataflow/inner/timed/timed_run.h"
#include "tailors/engine/tracer.h"
#include "tailors/trace/schedule_file.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

std::string Dealt(const std::vector<inner::Claim>& claims, absl::string_view capacity) {
  std::string text;
  for (const Span pes : inner::DealPes(claims, SettingsWith({"pe.count=4", capacity}).architecture))
    absl::StrAppend(&text, pes.begin, "-", pes.end - 1, " ");
  return text;
}

TEST(Gangs, HoldingsGetPesInProportionToTheirWork) {
  EXPECT_EQ(Dealt({{599, 9, 5}, {399, 9, 5}}, "pe.capacity=10"), "0-2 2-3 ");
  EXPECT_EQ(Dealt({{599, 9, 5}, {399, 9, 5}}, "pe.capacity=9"), "0-1 2-3 ");
  EXPECT_EQ(Dealt({{999, 9, 5}, {0, 9, 5}}, "pe.capacity=9"), "0-2 3-3 ");
  EXPECT_EQ(Dealt({{999, 1, 5}, {0, 2, 5}}, "pe.capacity=10"), "0-0 1-2 ");
}

TEST(Gangs, ColumnsAreSentInTheOrderOfAPlainSort) {
  Random random(70);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<inner::ColumnKey> keys(random.Below(400));
    for (inner::ColumnKey& key : keys)
      key = {random.Below(Count{1} << random.Below(trial % 30 + 1)), random.Below(300)};
    Count longest = 0;
    for (const inner::ColumnKey& key : keys) longest = std::max(longest, key.longest_block);
    std::vector<size_t> expected(keys.size());
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::stable_sort(expected, {}, [&](size_t i) {
      int rank = 0;
      for (Count floor = longest * 4 / 5; floor > 0 && floor >= keys[i].longest_block;
           floor = floor * 4 / 5)
        ++rank;
      rank += longest > 0 && keys[i].longest_block == 0 ? 1 : 0;
      return std::pair(rank, static_cast<uint32_t>(keys[i].n0 * kGolden32));
    });
    ASSERT_EQ(inner::OrderOfColumns(keys), expected) << trial;
  }
}

TEST(Gangs, ListedInBatchesTheyAreThoseOfTheWhole) {
  Tracer tracer(Workload(Synthetic("rmat", 500, 4000)), {});
  const TilingTrace trace = tracer.Tiles(ParseTiling("70,90,80:6,20,9").value()).value();
  const auto facts = [&](const GangKind& kind, const std::vector<Span>& batches) {
    std::vector<std::vector<Count>> all;
    for (const Span rows : batches) {
      for (const inner::Gang& gang : inner::ListGangs(tracer.workload(), trace, kind, rows)) {
        all.push_back({gang.k1, gang.rows.begin, gang.rows.end, gang.slabs.begin, gang.slabs.end,
                       gang.position, gang.gangs_in_tile, gang.nonzeros});
      }
    }
    return all;
  };
  for (const bool strips : {false, true}) {
    for (const Count tiles : {1, 200}) {
      const std::vector<Span> batches = inner::BatchesOfRows(*trace.a, tiles);
      EXPECT_GT(batches.size(), 1U);
      EXPECT_EQ(facts({strips, false, 4}, batches), facts({strips, false, 4}, {{0, kMaxIndex}}));
    }
  }
}

// Of each gang with any work: its holdings' nonzeros, and then each column's nonzeros, outputs and
// steps.
using GangFacts = std::vector<std::vector<Count>>;

std::multiset<GangFacts> FactsOf(const GangSample& sample) {
  std::multiset<GangFacts> gangs;
  for (const GangWork& gang : sample.drawn) {
    GangFacts facts(1);
    for (const Holding& holding : gang.holdings) facts[0].push_back(holding.nonzeros);
    auto steps = gang.steps.begin();
    for (const GangColumn& column : gang.columns) {
      facts.push_back({column.first_holding, column.nonzeros, column.received, column.new_outputs,
                       column.spilled});
      for (Count i = 0; i < column.holdings; ++i) facts.back().push_back(*steps++);
    }
    if (!gang.holdings.empty()) gangs.insert(facts);
  }
  return gangs;
}

GangFacts FactsOf(const inner::PlannedGang& gang, bool with_outputs) {
  GangFacts facts(1);
  for (const auto& holding : gang.holdings) facts[0].push_back(holding.head.nonzeros);
  for (const auto& column : gang.columns) {
    std::vector<Count>& row = facts.emplace_back(
        std::vector<Count>{column.first_holding, column.whole.nonzeros, 0, 0, 0});
    for (const auto& block : column.blocks) {
      row[2] += block.received.nonzeros;
      row[3] += with_outputs ? block.outputs.fresh : 0;
      row[4] += block.outputs.spilled;
      row.push_back(block.steps);
    }
  }
  return facts;
}

// From the timed simulator's plain product.
std::multiset<GangFacts> PlainFacts(const Workload& workload, const Layout& layout,
                                    const Architecture& machine, bool with_outputs) {
  using inner::StoredTile;
  const Operand a = WithValues(workload.a(), 1);
  const Operand b = WithValues(workload.b(), 1);
  const Extents whole{workload.m(), workload.k(), workload.n()};
  const inner::Cutters cutters(a, b, whole, layout, machine);
  const BufferSpec ample(Idiom::kTailor, kMaxIndex, 0);
  inner::Planner planner(whole, cutters, machine);
  inner::Slabs a_tiles = cutters.glb_a.Cut(a);
  std::map<std::pair<Count, Count>, inner::Tile> b_tiles;
  for (const auto& [k1, tiles] : cutters.glb_b.Cut(b)) {
    for (const auto& [n1, tile] : tiles) b_tiles[{n1, k1}] = tile;
  }
  std::multiset<GangFacts> gangs;
  for (const auto& [place, b_tile] : b_tiles) {
    const inner::TimedTile held(b_tile, cutters.pe_b, StoredTile::Order::kBySlab, ample);
    planner.BeginStayOfB(place.first, held);
    for (const auto& [m1, a_tile] : a_tiles[place.second]) {
      const inner::TimedTile passing(a_tile, cutters.pe_a, StoredTile::Order::kByRow, ample);
      for (Count band = 0; band < planner.Bands(passing); ++band) {
        for (const inner::PlannedGang& gang : planner.PlanBand(m1, passing, band)) {
          if (!gang.holdings.empty()) gangs.insert(FactsOf(gang, with_outputs));
        }
      }
    }
  }
  return gangs;
}

TEST(Gangs, MeasuredInFullTheyAreThoseOfAPlainProduct) {
  Random random(42);
  for (int trial = 0; trial < 800; ++trial) {
    const bool dense = trial % 5 == 0;
    Tracer tracer(
        dense ? RandomDenseWorkload(random, 16) : RandomWorkload(random, trial % 9 == 1 ? 80 : 16),
        {});
    Settings settings = SettingsWith(
        {"schedule_budget=1e8", trial % 2 == 0 ? "pe.capacity=3" : "pe.capacity=9999"});
    Architecture& machine = settings.architecture;
    machine.pes = UpTo(random, 12);
    if (!dense && trial % 3 == 0) machine.intersection = Intersection::kSkipAhead;
    // A row that runs cut has its outputs in no one place, so theirs are left out.
    const bool runs = trial % 7 == 0;
    const Layout layout = runs ? Layout(RunTiling{{UpTo(random, 30), UpTo(random, 9)},
                                                  {UpTo(random, 30), UpTo(random, 9)}})
                               : RandomTiling(random, tracer.workload());
    GangSample sample =
        *tracer.Complete(layout, settings, Coverage::kThisMachine).value()->schedule.samples.at(0);
    ASSERT_EQ(sample.drawn.size(), sample.gangs);
    for (GangWork& gang : sample.drawn) {
      for (GangColumn& column : gang.columns) column.new_outputs *= runs ? 0 : 1;
    }
    ASSERT_EQ(FactsOf(sample), PlainFacts(tracer.workload(), layout, machine, !runs)) << trial;
  }
}

TEST(Gangs, ASampleIsNearTheWholeWhereOnePeWorksAndAFewGangsHaveMostSteps) {
  Random random(73);
  Points points;
  for (Index row = 0; row < 1200; ++row) {
    const bool in_clique = row / 16 % 25 == 7;
    for (Index i = 0; i < 60; ++i) points.emplace(row, in_clique ? i : 60 + random.Below(60'000));
  }
  Tracer tracer(Workload(MatrixOf(1200, 60'060, points)), {});
  const auto cycles = [&](absl::string_view budget, int seed) {
    const Settings settings =
        SettingsWith({"dram.bytes_per_cycle=4000", budget, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(*ParseTiling("16,60060,16:16,60060,16"), settings)->timing.total;
  };
  const double whole = cycles("schedule_budget=1e8", 1);
  for (int seed = 1; seed <= 10; ++seed)
    EXPECT_NEAR(cycles("schedule_budget=2e5", seed) / whole, 1, 0.05) << seed;
}

TEST(Gangs, ASampleIsNearTheWholeAndItsIntervalHolds) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 20'000)), {});
  const auto time = [&](const char* tiles, absl::string_view budget, int seed) {
    const Settings settings = SettingsWith({"dram.bytes_per_cycle=4000", "dram.latency_cycles=4",
                                            "pe.capacity=64", budget, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(*ParseTiling(tiles), settings)->timing;
  };
  int held = 0;
  for (const char* tiles : {"64,2048,64:4,2048,4", "128,128,128:32,32,32"}) {
    const Timing whole = time(tiles, "schedule_budget=1e8", 1);
    EXPECT_EQ(whole.gangs.value_or(GangFigures{.half_width = 1}).half_width, 0);
    for (int seed = 1; seed <= 10; ++seed) {
      const Timing sampled = time(tiles, "schedule_budget=2e5", seed);
      const GangFigures gangs = sampled.gangs.value_or(GangFigures());
      EXPECT_LT(2 * gangs.measured, gangs.gangs);
      EXPECT_NEAR(sampled.total / whole.total, 1, 0.1) << tiles;
      held += std::abs(sampled.total - whole.total) <= gangs.half_width ? 1 : 0;
    }
  }
  EXPECT_GE(held, 17);
}

// A and B are full, of 4 × 8 and 8 × 4, so each of the 16 outputs takes 8 steps.
class FullProduct : public testing::Test {
 protected:
  static Workload Full() {
    Points points;
    for (Index i = 0; i < 32; ++i) points.emplace(i / 8, i % 8);
    return Workload(MatrixOf(4, 8, points));
  }

  // By the equations, which the simulator must equal.
  double Cycles(const char* tiles, std::initializer_list<absl::string_view> changes) {
    Settings settings = SettingsWith({"dram.bytes_per_cycle=1e12", "glb.bytes_per_cycle=1e12",
                                      "dram.latency_cycles=0", "glb.latency_cycles=0"});
    for (const absl::string_view change : changes) EXPECT_TRUE(settings.Set(change).ok());
    const double cycles = tracer_.Evaluate(*ParseTiling(tiles), settings)->timing.total;
    const Operand operand = WithValues(tracer_.workload().a(), 1);
    EXPECT_NEAR(inner::SimulateInTime(operand, operand, {4, 8, 4}, *ParseTiling(tiles),
                                      settings.architecture)
                    ->cycles,
                cycles, 1e-3)
        << tiles;
    return std::round(cycles);
  }

  Count Spilled(const char* tiles, std::initializer_list<absl::string_view> settings) {
    return tracer_.Evaluate(*ParseTiling(tiles), SettingsWith(settings))->traffic.overflowed.value;
  }

  Tracer tracer_{Full(), {}};
};

TEST_F(FullProduct, ABlockIsOnePesWorkAndTheOthersAreIdle) {
  EXPECT_EQ(Cycles("4,8,4:4,8,4", {}), 128);
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {}), 32);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {}), 8);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"pe.count=8"}), 16);
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"pe.count=1"}), 128);
  EXPECT_EQ(Cycles("1,8,1:1,8,1", {}), 128);
}

TEST_F(FullProduct, EachGangWaitsForTheGlbAndTheFirstForDram) {
  EXPECT_EQ(Cycles("4,8,4:1,8,1", {"dram.latency_cycles=80", "glb.latency_cycles=20"}),
            80 + 20 + 8);
  EXPECT_EQ(Cycles("2,8,4:1,8,1", {"dram.latency_cycles=5", "glb.latency_cycles=20"}),
            5 + 2 * (20 + 8));
  // The second tile of A finds no room until the first has left.
  EXPECT_EQ(Cycles("2,8,4:1,8,1",
                   {"dram.latency_cycles=5", "glb.latency_cycles=20", "glb.capacity.a=16"}),
            2 * (5 + 20 + 8));
}

TEST_F(FullProduct, AColumnWaitsForRoomInThePe) {
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {"pe.count=1", "glb.latency_cycles=20"}), 20 + 4 * 32);
  EXPECT_EQ(Cycles("4,8,4:4,8,1", {"pe.count=1", "glb.latency_cycles=20", "pe.capacity.b=8"}),
            4 * (20 + 32));
}

TEST_F(FullProduct, ATailStreamsThroughTheFifoRegion) {
  // A's head is 16 nonzeros and 64 steps. Its tail comes in four refills, two at a time, of 16
  // steps each.
  EXPECT_EQ(Cycles("4,8,4:4,8,4", {"pe.capacity.a=24", "pe.fifo=8", "glb.latency_cycles=100"}),
            100 + 100 + 16 + 100 + 2 * 16);
}

TEST_F(FullProduct, PartialOutputsBeyondTheirRoomSpillForEachLaterSlab) {
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=1", "glb.capacity.z=16"}), 0);
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=1", "glb.capacity.z=10"}), 3 * (16 - 10));
  EXPECT_EQ(Spilled("4,8,4:2,2,4", {"pe.count=1", "glb.capacity.z=10"}), 0);
  EXPECT_EQ(Spilled("4,8,4:2,2,4", {"pe.count=4", "glb.capacity.z=10"}), 2 * 3 * (8 - 5));
  EXPECT_EQ(Spilled("4,8,4:4,8,4", {"glb.capacity.z=1"}), 0);
  // With room for a row of a block in each PE, strips leave nothing open.
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=2", "glb.capacity.z=8"}), 0);
  EXPECT_EQ(Spilled("4,8,4:4,2,4", {"pe.count=2", "glb.capacity.z=7"}), 3 * (16 - 7));
}

TEST(Gangs, SampledOverflowHasAnIntervalThatHolds) {
  Tracer tracer(Workload(Synthetic("rmat", 2048, 20'000)), {});
  const auto overflow = [&](absl::string_view counts, int seed) {
    const Settings settings = SettingsWith(
        {"glb.capacity.z=500", "schedule=whole-run", counts, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(Tiling{{2048, 2048, 512}, {2, 256, 64}}, settings)->traffic.overflowed;
  };
  const Estimate exact = overflow("output_counts=exact", 1);
  ASSERT_FALSE(exact.sampled);
  int held = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    const Estimate found = overflow("output_counts=sampled", seed);
    EXPECT_TRUE(found.sampled);
    EXPECT_NEAR(Ratio(found.value, exact.value), 1, 0.1);
    held += found.low <= exact.value && exact.value <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, 18);
}

TEST(Gangs, OverflowIsTheSameWithoutTheLevelsThatHaveRoom) {
  Random random(31);
  int overflowing = 0;
  int shortened = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Tracer tracer(RandomWorkload(random, 40), {});
    const TilingTrace tiles = tracer.Tiles(RandomTiling(random, tracer.workload())).value();
    const Architecture machine =
        SettingsWith({"pe.count=1", absl::StrCat("glb.capacity.z=", 1 + random.Below(12))})
            .architecture;
    const CountOptions options{.method = trial % 2 == 0 ? Counting::kExact : Counting::kSampled,
                               .min_rows = 64};
    const auto count = [&](Count least_room) {
      TilingTrace counted = tiles;
      counted.schedule = tracer.ScheduleOf(
          tiles, machine, {.samples = {}, .open_outputs = true, .least_room = least_room}, options,
          {});
      const Estimate found = inner::OverflowOf(counted, machine);
      return std::pair(std::array{found.value, found.low, found.high},
                       counted.schedule.open_outputs->parts.back().levels);
    };
    const auto [whole, all_levels] = count(0);
    const auto [part, some_levels] = count(inner::ShareOfARow(tiles, machine));
    ASSERT_EQ(part, whole) << trial;
    overflowing += whole[0] > 0 ? 1 : 0;
    const auto stays = [](const std::vector<OpenOutputs::Level>& levels) {
      Count sum = 0;
      for (const OpenOutputs::Level& level : levels) sum += level.stays;
      return sum;
    };
    shortened += stays(some_levels) < stays(all_levels) ? 1 : 0;
  }
  EXPECT_GT(overflowing, 20);
  EXPECT_GT(shortened, 20);
}

TEST(Gangs, OverflowEstimatedWithinRowsOfBlocksIsCloseAndSurvivesAFile) {
  Tracer tracer(Workload(Synthetic("uniform", 9000, 900'000)), {});
  const Settings settings = SettingsWith({"variants=fixed", "tiles=9000,9000,9000:4500,3000,4500",
                                          "pe.capacity=99", "output_budget=1e6"});
  const TilingTrace tiles = tracer.Tiles(settings.tiles.value_or(Tiling())).value();
  const auto overflow = [&](const CountOptions& options) {
    TilingTrace counted = tiles;
    counted.schedule = tracer.ScheduleOf(tiles, settings.architecture,
                                         {.samples = {}, .open_outputs = true}, options, {});
    EXPECT_EQ(counted.schedule.open_outputs->half_width > 0, options.method != Counting::kExact);
    return inner::OverflowOf(counted, settings.architecture);
  };
  const Count exact = overflow({Counting::kExact}).value;
  int held = 0;
  for (uint64_t seed = 0; seed < 10; ++seed) {
    const Estimate found = overflow({.method = Counting::kSampled, .seed = seed, .min_rows = 128});
    EXPECT_NEAR(Ratio(found.value, exact), 1, 0.03);
    held += found.low <= exact && exact <= found.high ? 1 : 0;
  }
  EXPECT_GE(held, 8);

  TilingTrace stored = tiles;
  stored.schedule.open_outputs =
      std::make_shared<const OpenOutputs>(OpenOutputs{{{1, {{7, 2}}}}, 123});
  std::string bytes;
  PutSchedule(stored.schedule, bytes);
  NumberReader reader(bytes);
  const ScheduleTrace read = GetSchedule(tiles, reader).value_or(ScheduleTrace());
  ASSERT_NE(read.open_outputs, nullptr);
  EXPECT_EQ(read.open_outputs->half_width, 123U);
  EXPECT_EQ(read.open_outputs->parts.at(0).levels.at(0).outputs, 7U);
}

TEST(Gangs, DrawnByBatchesTheyStandForTheWholeRun) {
  Tracer tracer(Workload(Synthetic("uniform", 40'000, 1'100'000)), {});
  const TilingTrace tiles = tracer.Tiles(ParseTiling("400,400,400:4,4,4").value()).value();
  ASSERT_GT(tiles.a->pe.tiles.size(), 1U << 20);
  // With 100 rows in a band, each gang is a GLB tile, and batches are drawn without being listed.
  for (const Count band_rows : {100, 64}) {
    const GangKind kind{true, false, band_rows};
    Count gangs = 0;
    for (const inner::Gang& gang : inner::ListGangs(tracer.workload(), tiles, kind))
      gangs += tiles.b->glb.slabs[gang.k1].tiles;
    const GangSample sample =
        *tracer.ScheduleOf(tiles, {}, {.samples = {kind}}, {}, {}).samples.at(0);
    EXPECT_EQ(sample.gangs, gangs);
    double weight = 0;
    double steps = 0;
    for (const GangWork& gang : sample.drawn) {
      weight += gang.weight;
      for (const Count block : gang.steps) steps += gang.weight * static_cast<double>(block);
    }
    EXPECT_NEAR(Ratio(weight, gangs), 1, 0.15);
    EXPECT_NEAR(Ratio(steps, tracer.workload().Multiplies()), 1, 0.15);
  }
}

}  // namespace
}  // namespace tailors::internal::test
