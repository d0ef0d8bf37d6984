// The shortcuts of FreshOutputs, and the counts that use them, against a plain product.
#include "tailors/product/fresh_outputs.h"

#include <map>
#include <numeric>

#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/product/spills/spills.h"
#include "tailors/tiling/occupancy.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

enum class Kind { kScattered, kWithHubs, kNearlyFull, kHuge };
constexpr std::array kKinds = {Kind::kScattered, Kind::kWithHubs, Kind::kNearlyFull, Kind::kHuge};

Workload WorkloadOf(Kind kind, bool gram, Random& random) {
  const Index size = kind == Kind::kNearlyFull ? 100 : kind == Kind::kHuge ? 50'000 : 700;
  const Index n = gram || kind != Kind::kWithHubs ? size : 6000;
  const auto scattered = [&](Index rows, Index cols) {
    Points points;
    const Index nonzeros = kind == Kind::kNearlyFull ? 7000 : kind == Kind::kHuge ? 600 : 1600;
    // A huge matrix has its nonzeros in some hundreds of rows and columns, so that they meet.
    const Index step = kind == Kind::kHuge ? 97 : 1;
    for (Index i = 0; i < nonzeros; ++i)
      points.emplace(random.Below(rows / step) * step, random.Below(cols / step) * step);
    return points;
  };
  Points a = scattered(gram && kind == Kind::kWithHubs ? 4200 : size, size);
  Points b = scattered(size, n);
  const Index m = gram && kind == Kind::kWithHubs ? 4200 : size;
  if (kind == Kind::kWithHubs) {
    // The first rows have one hub, and the later ones another.
    const std::array hubs = {UpTo(random, size) - 1, UpTo(random, size) - 1};
    for (Index row = 0; row < m; ++row) {
      if (random.Below(8) == 0 || (!gram && row % 50 != 0))
        a.emplace(row, hubs[row < m / 8 ? 0 : 1]);
    }
    for (Index column = 0; column < n; ++column) b.emplace(hubs[random.Below(2)], column);
  }
  if (gram) return Workload(MatrixOf(m, size, a));
  return Workload::Product(MatrixOf(m, size, a), MatrixOf(size, n, b)).value();
}

// Calls visit(row, k, column) for the first multiply of each output in each outer tile of
// `extents`.
template <typename Visit>
void ForEachFreshOutput(const Workload& workload, const Axis& extents, Visit visit) {
  std::vector<std::pair<Index, Index>> last_reached(workload.n(), {kMaxIndex, 0});
  for (Index row = 0; row < workload.m(); ++row) {
    for (const Index k : workload.a().Row(row)) {
      const std::pair now(row, extents.OuterOf(k));
      for (const Index column : workload.b_by_k().Row(k)) {
        if (std::exchange(last_reached[column], now) != now) visit(row, k, column);
      }
    }
  }
}

TEST(FreshOutputs, AreThoseOfAPlainProduct) {
  Random random(40);
  std::map<Kind, int> shortcuts;
  for (size_t trial = 0; trial < 64; ++trial) {
    const Kind kind = kKinds[trial % 4];
    const Workload workload = WorkloadOf(kind, trial % 8 < 4, random);
    const OutputCounter counter(workload);
    const Index outer = trial % 3 == 0 ? UpTo(random, workload.k()) : kMaxIndex;
    const Axis k(workload.k(), outer, UpTo(random, workload.k()));
    const Axis groups(workload.n(), kMaxIndex,
                      std::array{kMaxIndex, workload.n() / 5, UpTo(random, 200)}[random.Below(3)]);
    std::vector<Count> expected(size_t{k.tiles()} * groups.tiles());
    std::vector<Count> found = expected;
    ForEachFreshOutput(workload, k, [&](Index /*row*/, Index at, Index column) {
      ++expected[k.TileOf(at) * groups.tiles() + groups.TileOf(column)];
    });

    FreshPlan plan(counter, k, groups);
    shortcuts[kind] += plan.SpareRowsWithoutRepeats() || plan.ShareOfStepsLeft() ? 1 : 0;
    FreshOutputs fresh(plan);
    const auto tally = [&](Index at) {
      return [sums = &found[size_t{k.TileOf(at)} * groups.tiles()]](Index group, Count outputs) {
        sums[group] += outputs;
      };
    };
    for (Index row = 0; row < workload.m(); ++row) {
      for (std::span<const Index> rest = workload.a().Row(row); !rest.empty();) {
        const size_t count = fresh.HasNoRepeats(row)
                                 ? rest.size()
                                 : CountBelow(rest, k.Outer().SpanOf(k.OuterOf(rest[0])).end);
        fresh.AddRow(row, rest.first(count), tally);
        rest = rest.subspan(count);
      }
      if (row % 300 != 0) continue;
      fresh.Flush(tally);
      fresh.EndTask();
    }
    fresh.Flush(tally);
    ASSERT_EQ(found, expected) << trial;
  }
  EXPECT_GT(shortcuts[Kind::kScattered], 8);
  EXPECT_GT(shortcuts[Kind::kWithHubs], 2);
}

TEST(FreshOutputs, RowsWithRepeatsAreMarkedAtEveryVectorLevel) {
  Random random(41);
  for (const bool gram : {false, true}) {
    const Workload workload = WorkloadOf(Kind::kScattered, gram, random);
    std::vector<Count> outputs(workload.m());
    ForEachFreshOutput(workload, Axis(workload.k(), kMaxIndex, 1),
                       [&](Index row, Index /*k*/, Index /*column*/) { ++outputs[row]; });
    ForEachVectorLevel([&] {
      const OutputCounter counter(workload);
      const RowsWithRepeats* const repeats = counter.Repeats();
      ASSERT_NE(repeats, nullptr);
      for (Index row = 0; row < workload.m(); ++row) {
        const std::span<const Index> ks = workload.a().Row(row);
        const Count on_diagonal = gram && !ks.empty() ? ks.size() - 1 : 0;
        ASSERT_EQ((*repeats)[row].load(), outputs[row] + on_diagonal != counter.Words().Steps(ks))
            << row;
      }
      EXPECT_EQ(counter.Nonzeros({}).value,
                std::accumulate(outputs.begin(), outputs.end(), Count{0}));
    });
  }
}

Tiling TilingOf(const Workload& workload, Random& random) {
  const auto part_of = [&](Index size) {
    return static_cast<Index>(CeilDiv(size, UpTo(random, 5)));
  };
  const Extents glb{part_of(workload.m()), workload.k() / (1 + UpTo(random, 3)),
                    part_of(workload.n())};
  return {glb, {part_of(glb.m), part_of(glb.k), part_of(glb.n)}};
}

bool HasTile(const Pattern& grid, Index row, Index slab) {
  return std::ranges::binary_search(grid.Row(row), slab);
}

Count PlainSpills(const TiledProduct& tiled) {
  const Axis& k = tiled.a_nest.k;
  std::map<std::array<Index, 3>, Count> outputs;  // By row of blocks, block and GLB slab.
  ForEachFreshOutput(tiled.workload, k.Outer(), [&](Index row, Index at, Index column) {
    ++outputs[{tiled.a_nest.rows.TileOf(row), tiled.b_nest.rows.TileOf(column), k.OuterOf(at)}];
  });
  Count spills = 0;
  for (const auto& [place, count] : outputs) {
    std::set<Index> active;
    for (const Index slab : tiled.a_tiles.grid.Row(place[0])) {
      if (k.ParentOf(slab) > place[2] && HasTile(tiled.b_tiles.grid, place[1], slab))
        active.insert(k.ParentOf(slab));
    }
    spills += count * active.size();
  }
  return spills;
}

// A low budget makes some counts exact only because of a shortcut, and makes others give up.
TEST(FreshOutputs, SpillsAreThoseOfAPlainProductWheneverTheyAreExact) {
  Random random(42);
  int exact_over_budget = 0;
  for (size_t trial = 0; trial < 96; ++trial) {
    const Workload workload = WorkloadOf(kKinds[trial % 4], trial % 8 < 4, random);
    const Tiling tiling = TilingOf(workload, random);
    const Nest a = NestOf(workload.a(), tiling.glb.a(), tiling.pe.a());
    const Nest b = NestOf(workload.b(), tiling.glb.b(), tiling.pe.b());
    const TileSet a_tiles = ExtractTiles(workload.a(), a);
    const TileSet b_tiles = ExtractTiles(workload.b(), b);
    const TiledProduct tiled{workload, a, b, a_tiles, b_tiles};
    const Count expected = PlainSpills(tiled);
    const OutputCounter counter(workload);
    ASSERT_EQ(CountSpills(counter, tiled, {}).value, expected) << trial;
    EXPECT_EQ(counter.Nonzeros({}).value, OutputCounter(workload).Nonzeros({}).value) << trial;
    for (const Count budget : {counter.Steps() / 2, counter.Steps() / 16}) {
      const Estimate found = CountSpills(OutputCounter(workload), tiled,
                                         {.budget = budget, .half_width = 0.2, .min_rows = 64});
      if (found.sampled) continue;
      ASSERT_EQ(found.value, expected) << trial;
      ++exact_over_budget;
    }
  }
  EXPECT_GT(exact_over_budget, 4);
}

TEST(FreshOutputs, OpenOutputsAreThoseOfAPlainProduct) {
  Random random(43);
  for (size_t trial = 0; trial < 24; ++trial) {
    Tracer tracer(WorkloadOf(kKinds[trial % 4], trial % 8 < 4, random), {});
    const TilingTrace tiles = tracer.Tiles(TilingOf(tracer.workload(), random)).value();
    const Nest& a = std::get<Nest>(tiles.a->cut);
    const Axis& n = std::get<Nest>(tiles.b->cut).rows;
    std::map<std::array<Index, 3>, Count> fresh;  // By row of blocks, PE slab and n1.
    ForEachFreshOutput(tracer.workload(), a.k, [&](Index row, Index k, Index column) {
      ++fresh[{a.rows.TileOf(row), a.k.TileOf(k), n.OuterOf(column)}];
    });
    Points stays;  // By PE slab and n1.
    for (const auto& [block, slab] : PointsOf(tiles.b->pe.tiles.grid))
      stays.emplace(slab, n.ParentOf(block));
    std::map<Count, Count> expected;
    for (const auto& [row, slab] : PointsOf(tiles.a->pe.tiles.grid)) {
      for (Index n1 = 0; n1 < n.outer_tiles(); ++n1) {
        Count open = 0;
        for (Index earlier = a.k.ParentOf(slab) * a.k.per_outer(); earlier < slab; ++earlier)
          open += fresh[{row, earlier, n1}];
        if (open > 0 && stays.contains({slab, n1})) ++expected[open];
      }
    }
    for (const Count budget : {CountOptions().budget, tracer.Counter().Steps() / 2}) {
      const inner::OpenOutputs open =
          inner::CountOpenOutputs(tracer.Counter(), tiles, {.budget = budget, .min_rows = 64}, 0);
      if (open.sampled() && budget < CountOptions().budget) continue;
      std::map<Count, Count> found;
      for (const inner::OpenOutputs::Level& level : open.parts.at(0).levels)
        found[level.outputs] = level.stays;
      ASSERT_EQ(found, expected) << trial;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
