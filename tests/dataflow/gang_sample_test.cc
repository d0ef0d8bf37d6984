#include "tailors/dataflow/inner/check/planner.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/matrix/compress.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// Of each gang with any work: its holdings' nonzeros, and then each column's nonzeros, outputs and
// steps.
using GangFacts = std::vector<std::vector<Count>>;

std::multiset<GangFacts> FactsOf(const inner::GangSample& sample) {
  std::multiset<GangFacts> gangs;
  for (const inner::GangWork& gang : sample.drawn) {
    GangFacts facts(1);
    for (const inner::Holding& holding : gang.holdings) facts[0].push_back(holding.nonzeros);
    auto block = gang.blocks.begin();
    for (const inner::GangColumn& column : gang.columns) {
      facts.push_back({column.first_holding, column.nonzeros, column.received, column.new_outputs,
                       column.spilled});
      std::vector<Count> steps(column.holdings);
      for (Count i = 0; i < column.blocks; ++i, ++block)
        steps.at(block->holding - column.first_holding) = block->steps;
      facts.back().insert(facts.back().end(), steps.begin(), steps.end());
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

// From the time simulator's plain product.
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
    const inner::TimedTile held(b_tile, cutters.pe_b, {}, StoredTile::Order::kBySlab, ample);
    planner.BeginStayOfB(place.first, held);
    for (const auto& [m1, a_tile] : a_tiles[place.second]) {
      const inner::TimedTile passing(a_tile, cutters.pe_a, {}, StoredTile::Order::kByRow, ample);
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
    Settings settings = SettingsWith({trial % 2 == 0 ? "pe.capacity=3" : "pe.capacity=9999"});
    Architecture& machine = settings.architecture;
    machine.pes = UpTo(random, 12);
    if (!dense && trial % 3 == 0) machine.intersection = Intersection::kSkipAhead;
    // A row that runs cut has its outputs in no one place, so theirs are left out.
    const bool runs = trial % 7 == 0;
    const Layout layout = runs ? Layout(RunTiling{{UpTo(random, 30), UpTo(random, 9)},
                                                  {UpTo(random, 30), UpTo(random, 9)}})
                               : RandomTiling(random, tracer.workload());
    if (trial % 4 == 3) machine.restraint.most_band_rows = UpTo(random, 3);
    const TilingTrace tiles = tracer.Counted(layout, settings, Coverage::kThisMachine).value();
    inner::GangSample sample =
        inner::GangSampler(tracer.Counter(), tiles, inner::KindOf(tiles, machine),
                           {.row_pairs = kSaturated})
            .Sample(SampleLevel::Whole());
    ASSERT_EQ(sample.drawn.size(), sample.gangs);
    for (inner::GangWork& gang : sample.drawn) {
      for (inner::GangColumn& column : gang.columns) column.new_outputs *= runs ? 0 : 1;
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
  const auto cycles = [&](absl::string_view tolerance, int seed) {
    const Settings settings =
        SettingsWith({"dram.bytes_per_cycle=4000", tolerance, absl::StrCat("seed=", seed)});
    return tracer.Evaluate(*ParseTiling("16,60060,16:16,60060,16"), settings)->timing.total;
  };
  const double whole = cycles("tolerance=0", 1);
  for (int seed = 1; seed <= 10; ++seed)
    EXPECT_NEAR(cycles("tolerance=2%", seed) / whole, 1, 0.02) << seed;
}

TEST(Gangs, EachTileOfBIsDrawnAsOftenAsItsWeightSays) {
  Random random(91);
  Tracer tracer(Workload(Synthetic("rmat", 512, 3'000)), {});
  const TilingTrace tiles = tracer.Tiles(ParseTiling("16,512,16:4,512,4").value()).value();
  const inner::GangDrawer gangs(tracer.Counter(), tiles, inner::KindOf(tiles, {}));
  const Pattern by_slab = Transpose(tiles.b->glb.tiles.grid);
  const inner::SlabOfB slab(tracer.workload(), *tiles.b, by_slab, 0, false);
  for (const inner::DrawnGang& drawn : gangs.Draw(6, 1)) {
    std::vector<inner::LikelyMultiplies> likely(UpTo(random, 5) - 1);
    for (auto& each : likely) each = {by_slab.Row(0)[random.Below(slab.tiles())], 100};
    for (const double draws : {1.0, 2.5, 20.0, 40.0}) {
      constexpr int kStarts = 4000;
      std::map<Index, double> mean_weights;
      for (int i = 0; i < kStarts; ++i) {
        for (const auto tile :
             slab.Draw(drawn.gang, likely, gangs.total_size(), draws, (i + 0.5) / kStarts))
          mean_weights[tile.n1] += tile.weight / kStarts;
      }
      EXPECT_EQ(mean_weights.size(), slab.tiles());
      for (const auto& [n1, weight] : mean_weights) EXPECT_NEAR(weight, 1, 0.05) << n1;
    }
  }
}

TEST(Gangs, DrawnByBatchesTheyStandForTheWholeRun) {
  Tracer tracer(Workload(Synthetic("uniform", 40'000, 1'100'000)), {});
  const TilingTrace tiles = tracer.Tiles(ParseTiling("400,400,400:4,4,4").value()).value();
  ASSERT_GT(tiles.a->pe.tiles.size(), 1U << 20);
  // With 100 rows in a band, each gang is a GLB tile, and batches are drawn without being listed.
  for (const Count band_rows : {100, 64}) {
    const inner::GangKind kind{true, false, band_rows, band_rows};
    Count gangs = 0;
    for (const inner::Gang& gang : inner::ListGangs(tracer.workload(), tiles, kind))
      gangs += tiles.b->glb.slabs[gang.k1].tiles;
    const inner::GangSample sample =
        inner::GangSampler(tracer.Counter(), tiles, kind, {}).Sample({.units = 8});
    EXPECT_EQ(sample.gangs, gangs);
    double weight = 0;
    double steps = 0;
    for (const inner::GangWork& gang : sample.drawn) {
      weight += gang.weight;
      auto block = gang.blocks.begin();
      for (const inner::GangColumn& column : gang.columns) {
        for (Count i = 0; i < column.blocks; ++i)
          steps += gang.weight * column.weight * static_cast<double>(block++->steps);
      }
    }
    EXPECT_NEAR(Ratio(weight, gangs), 1, 0.15);
    EXPECT_NEAR(Ratio(steps, tracer.workload().Multiplies()), 1, 0.15);
  }
}

}  // namespace
}  // namespace tailors::internal::test
