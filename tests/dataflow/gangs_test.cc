#include <numeric>

#include "tailors/base/sparse_table.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/rules.h"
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

TEST(Gangs, TheLastColumnsAreCutSoThatThePesEndTogether) {
  // One holding on four PEs has five blocks of 16 × 16 × 16 steps. Uncut, they would take two
  // rounds.
  Points full;
  for (Index i = 0; i < 256; ++i) full.emplace(i / 16, i % 16);
  Tracer tracer(
      Workload::Product(MatrixOf(16, 16, full), Matrix(Pattern::Dense(80, 16)).Transposed())
          .value(),
      {});
  const Settings settings = SettingsWith({"pe.count=4"});
  EXPECT_NEAR(tracer.Evaluate(Tiling{{16, 16, 80}, {16, 16, 16}}, settings)->timing.compute,
              5 * 1024, 1);
}

TEST(Gangs, AnEmptyColumnThatPacksTheTableOfKChangesNoCycles) {
  // The table has a key for each k, and one more.
  constexpr Index kWidestPlain = SparseTable::kMostPlainKeys - 1;
  Points points;  // In clusters of four values of k, across the whole width.
  for (const auto& [m, k] : PointsOf(Workload(Synthetic("rmat", 200, 2000)).a()))
    points.emplace(m, k / 4 * (kWidestPlain / 50) + k % 4);
  Tracer plain(Workload(MatrixOf(200, kWidestPlain, points)), {});
  Tracer packed(Workload(MatrixOf(200, kWidestPlain + 1, points)), {});
  const Tiling tiling{{64, 1 << 20, 64}, {8, 1 << 19, 8}};
  // Gangs of single tiles, and of strips.
  for (const char* capacity : {"pe.capacity=16", "pe.capacity=4096"}) {
    for (const char* intersection : {"intersection=ideal", "intersection=skip-ahead"}) {
      const Settings settings = SettingsWith(
          {"pe.count=4", "dram.bytes_per_cycle=10000", "tolerance=0", capacity, intersection});
      EXPECT_EQ(packed.Evaluate(tiling, settings)->timing.total,
                plain.Evaluate(tiling, settings)->timing.total)
          << capacity << ' ' << intersection;
    }
  }
}

TEST(Gangs, ColumnsAreSentInTheOrderOfAPlainSort) {
  Random random(70);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<inner::ColumnKey> keys(random.Below(400));
    for (inner::ColumnKey& key : keys)
      key = {random.Below(Count{1} << random.Below(trial % 30 + 1)), random.Below(300)};
    Count most = 0;
    for (const inner::ColumnKey& key : keys) most = std::max(most, key.work);
    std::vector<size_t> expected(keys.size());
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::stable_sort(expected, {}, [&](size_t i) {
      int rank = 0;
      for (Count floor = most * 4 / 5; floor > 0 && floor >= keys[i].work; floor = floor * 4 / 5)
        ++rank;
      rank += most > 0 && keys[i].work == 0 ? 1 : 0;
      return std::pair(rank, static_cast<uint32_t>(keys[i].n0 * kGolden32));
    });
    ASSERT_EQ(inner::OrderOfColumns(keys), expected) << trial;
  }
}

TEST(Gangs, ListedInBatchesTheyAreThoseOfTheWhole) {
  Tracer tracer(Workload(Synthetic("rmat", 500, 4000)), {});
  const TilingTrace trace = tracer.Tiles(ParseTiling("70,90,80:6,20,9").value()).value();
  const auto facts = [&](const inner::GangKind& kind, const std::vector<Span>& batches) {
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
      EXPECT_EQ(facts({strips, false, 4, 4}, batches),
                facts({strips, false, 4, 4}, {{0, kMaxIndex}}));
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
