#include "tailors/dataflow/gathering/timed_pool.h"
#include "tailors/dataflow/row_wise/refetches.h"
#include "tailors/dataflow/row_wise/reuse_meter.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/dataflow/row_wise/stay_lister.h"
#include "tailors/dataflow/row_wise/stay_sampler.h"
#include "tailors/dataflow/row_wise/tiles_in_matrix.h"
#include "tailors/dataflow/row_wise/traffic.h"
#include "tailors/tiling/occupancy.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(RowWise, ReuseDistancesAreThoseOfAPlainStack) {
  Random random(41);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<uint32_t> lengths(UpTo(random, 60));
    for (uint32_t& length : lengths) length = UpTo(random, 9);
    row_wise::ReuseMeter meter(lengths.size());
    std::vector<Index> stack;  // The latest last.
    for (int read = 0; read < 2000; ++read) {
      const auto row = static_cast<Index>(random.Below(UpTo(random, lengths.size())));
      Count distance = 0;
      for (auto later = std::ranges::find(stack, row); later != stack.end(); ++later)
        distance += lengths[*later];
      std::erase(stack, row);
      stack.push_back(row);
      ASSERT_EQ(meter.Read(row, lengths[row]), distance);
    }
  }
}

TEST(RowWise, RowsAreDealtAsByAPlainSearchForTheFirstFreePe) {
  Random random(13);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<Count> free_at(UpTo(random, 30));
    TimedPool pes(free_at.size());
    for (int row = 0; row < 200; ++row) {
      const Count steps =
          random.Below(4) == 0 ? 1021 + UpTo(random, 6) : UpTo(random, trial % 2 == 0 ? 5 : 3000);
      Count& first = *std::ranges::min_element(free_at);
      ASSERT_EQ(pes.Take(1), first);
      pes.Give(1, first += steps);
    }
  }
}

// Each batch's nonzeros, multiplies by part, and rows, from a walk of every row past one tile of B.
void ExpectPlainBatches(const Workload& workload, const Box& tile,
                        const row_wise::MeasuredStay& stay) {
  std::map<Index, std::pair<Count, size_t>> b_rows;  // Nonzeros and part.
  Count occupancy = 0;
  for (const auto& [n, k] : PointsOf(workload.b())) {
    if (n < tile.rows.begin || n >= tile.rows.end || k < tile.k.begin || k >= tile.k.end) continue;
    ++b_rows[k].first;
    ++occupancy;
  }
  Count before = 0;
  for (auto& [k, row] : b_rows) {
    row.second = (before + row.first / 2) * row_wise::RowBatch::kParts / (occupancy + 1);
    before += row.first;
  }
  std::vector<std::array<Count, 4>> gathering;  // The members of a GatheringRow.
  Count passed = 0;
  std::set<Index> read;
  Index m = 0;
  for (const row_wise::RowBatch& batch : stay.batches) {
    row_wise::RowBatch plain;

    for (; plain.nonzeros < batch.nonzeros; ++m) {
      Count multiplies = 0;
      Count gathers = 0;
      Count first_read = 0;
      for (const Index k : RowWithin(workload.a(), m, tile.k)) {
        ++plain.nonzeros;
        ++passed;
        gathers += b_rows[k].first > 0 ? 1U : 0U;
        first_read += read.insert(k).second ? b_rows[k].first : 0;
        multiplies += b_rows[k].first;
        plain.by_part[b_rows[k].second] += b_rows[k].first;
      }
      if (multiplies > 0)
        gathering.push_back({std::exchange(passed, 0), gathers, multiplies, first_read});
    }
    ASSERT_EQ(batch.nonzeros, plain.nonzeros);
    ASSERT_EQ(batch.by_part, plain.by_part);
  }
  std::vector<std::array<Count, 4>> listed;
  for (const row_wise::GatheringRow& row : stay.rows)
    listed.push_back({row.nonzeros, row.gathers, row.multiplies, row.first_read});
  EXPECT_EQ(listed, gathering);
  EXPECT_EQ(CountBox(workload.a(), {{m, workload.m()}, tile.k}), 0);
}

row_wise::StaySample SampleOf(Tracer& tracer, const TilingTrace& trace,
                              const SampleBudget& budget) {
  const row_wise::TilesInMatrix matrix(tracer.Counter(), trace);
  const row_wise::StaySums sums = row_wise::Stays(trace, matrix, Architecture()).Sum();
  return row_wise::StaySampler(tracer.Counter(), trace, matrix, sums, budget,
                               Architecture::kUnlimited)
      .Sample({});
}

TEST(RowWise, BatchesAreThoseOfAPlainWalkWhereMostRowsMissTheTile) {
  for (const char* kind : {"banded", "road", "rmat"}) {
    Tracer tracer(Workload(Synthetic(kind, 20'000, 50'000)), {});
    for (const char* tiles : {"20000,20000,3000:1,20000,3000", "20000,9000,7000:1,9000,7000"}) {
      const TilingTrace trace = tracer.Tiles(ParseTiling(tiles).value()).value();
      const row_wise::StaySample sample = SampleOf(tracer, trace, {});
      const Pattern& grid = trace.b->glb.tiles.grid;
      ASSERT_FALSE(sample.drawn.empty());
      for (const row_wise::MeasuredStay& stay : sample.drawn) {
        const Box tile = std::get<Nest>(trace.b->cut)
                             .BoxOf(grid.RowAt(stay.b_tile), grid.indices()[stay.b_tile]);
        ASSERT_NO_FATAL_FAILURE(ExpectPlainBatches(tracer.workload(), tile, stay)) << kind << tiles;
      }
    }
  }
}

TEST(RowWise, TheRowsOfATileAreThoseOfAPlainCountWhetherTheyLieCloseOrApart) {
  for (const char* kind : {"banded", "uniform", "rmat"}) {
    Tracer tracer(Workload(Synthetic(kind, 4000, 20'000)), {});
    for (const char* tiles :
         {"4000,4000,1:1,4000,1", "4000,1500,40:1,1500,40", "4000,4000,900:1,4000,900"}) {
      const TilingTrace trace = tracer.Tiles(ParseTiling(tiles).value()).value();
      const auto check = [&](const row_wise::TileOfB& tile) {
        std::map<Index, Count> expected;
        for (Index n = tile.box.rows.begin; n < tile.box.rows.end; ++n) {
          for (const Index k : tracer.workload().b().Row(n)) {
            if (k >= tile.box.k.begin && k < tile.box.k.end) ++expected[k - tile.box.k.begin];
          }
        }
        std::vector<std::pair<const Index, Count>> found;
        found.reserve(tile.ks.size());
        for (size_t i = 0; i < tile.ks.size(); ++i)
          found.emplace_back(tile.ks[i], tile.rows[i].nonzeros);
        ASSERT_TRUE(std::ranges::equal(found, expected)) << kind << " " << tiles;
      };
      const row_wise::TilesInMatrix b(tracer.Counter(), trace);
      b.VisitAll({0, row_wise::GridOfB(trace).rows()}, check);
      b.VisitOne(0, check);
    }
  }
}

TEST(RowWise, TheLongRowsOfAStayAreThoseWithMoreNonzerosThanWays) {
  Tracer tracer(Workload(Synthetic("rmat", 2000, 12'000)), {});
  const Pattern& a = tracer.workload().a();
  const TilingTrace trace = tracer.Tiles(ParseTiling("2000,2000,2000:1,2000,2000").value()).value();
  std::vector<std::pair<Count, Index>> expected;
  for (Index m = 0; m < a.rows(); ++m) {
    if (a.Row(m).size() > 8) expected.emplace_back(a.NonemptyRows(0, m), m);
  }
  const row_wise::SlabRows rows(a, Axis(2000, 2000, 2000), {true});
  std::vector<std::pair<Count, Index>> found;
  const row_wise::TilesInMatrix b(tracer.Counter(), trace);
  const row_wise::ListedStay stay = row_wise::ListStay(b, 0, rows.Of(0), 8);
  found.reserve(stay.long_rows.size());
  for (const auto [place, m] : stay.long_rows) found.emplace_back(place, m);
  EXPECT_EQ(found, expected);
}

TEST(RowWise, StaysThatAreDrawnInTwoStagesStandForAll) {
  Tracer tracer(Workload(Synthetic("rmat", 2000, 40'000)), {});
  const TilingTrace trace = tracer.Tiles(ParseTiling("2000,3,2:1,3,2").value()).value();
  const auto tiles = static_cast<double>(row_wise::GridOfB(trace).nonzeros());
  ASSERT_GT(tiles, 1 << 14);
  constexpr int kSeeds = 60;
  double stays = 0;
  double multiplies = 0;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    for (const row_wise::MeasuredStay& stay : SampleOf(tracer, trace, {.seed = seed}).drawn) {
      stays += stay.weight / kSeeds;
      for (const row_wise::RowBatch& batch : stay.batches)
        multiplies += stay.weight * static_cast<double>(batch.multiplies) / kSeeds;
    }
  }
  EXPECT_NEAR(stays / tiles, 1, 0.08);
  EXPECT_NEAR(multiplies / static_cast<double>(tracer.Counter().multiplies()), 1, 0.08);
}

// By k from the first of the slab: the nonzeros of B's row in the tile, and its reads.
using TileRows = std::map<Index, std::pair<Count, Count>>;

TileRows PlainRowsOf(const Workload& workload, const Box& tile) {
  TileRows rows;
  for (Index n = tile.rows.begin; n < tile.rows.end; ++n) {
    for (const Index k : RowWithin(workload.b(), n, tile.k)) ++rows[k - tile.k.begin].first;
  }
  for (const Index k : workload.a().Rows(0, workload.m())) {
    if (const auto row = rows.find(k - tile.k.begin); row != rows.end()) ++row->second.second;
  }
  return rows;
}

void ExpectPlainTiles(const Workload& workload, Shape b) {
  Tracer tracer(workload, {});
  const TilingTrace trace =
      tracer.Tiles(Tiling{{workload.m(), b.k, b.rows}, {1, b.k, b.rows}}).value();
  const row_wise::TilesInMatrix matrix(tracer.Counter(), trace);
  const Pattern& grid = row_wise::GridOfB(trace);
  Count visits = 0;
  const auto expect_plain = [&](const row_wise::TileOfB& tile) {
    TileRows rows;
    for (size_t i = 0; i < tile.rows.size(); ++i)
      rows[tile.ks[i]] = {tile.rows[i].nonzeros, tile.rows[i].reads};
    EXPECT_TRUE(std::ranges::is_sorted(tile.ks));
    EXPECT_EQ(tile.place, visits++ % grid.nonzeros());
    EXPECT_EQ(rows, PlainRowsOf(workload, tile.box));
  };
  matrix.VisitAll({0, grid.rows()}, expect_plain);
  for (Count place = 0; place < grid.nonzeros(); ++place) matrix.VisitOne(place, expect_plain);
  EXPECT_EQ(visits, 2 * grid.nonzeros());
}

TEST(RowWise, TilesThatAreReadFromTheMatrixHaveThePlainRows) {
  Random random(15);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload = SparseOrDenseWorkload(random, 20);
    if (workload.m() > 0) ExpectPlainTiles(workload, {UpTo(random, 24), UpTo(random, 24)});
  }
  const Workload to_be_sorted(Synthetic("rmat", 9000, 8000));
  for (const Shape b : {Shape{700, 9000}, Shape{4000, 2500}}) ExpectPlainTiles(to_be_sorted, b);
}

TEST(RowWise, TheGathersOfASmallTileComeInTheOrderOfAPassOverA) {
  const Matrix a = Synthetic("rmat", 2000, 9000);
  Tracer tracer(Workload::Product(a, Synthetic("uniform", 2000, 6000)).value(), {});
  const TilingTrace trace = tracer.Tiles(ParseTiling("2000,1200,4:1,1200,4").value()).value();
  const row_wise::TilesInMatrix matrix(tracer.Counter(), trace, true);
  matrix.VisitAll({0, row_wise::GridOfB(trace).rows()}, [&](const row_wise::TileOfB& tile) {
    std::vector<Index> plain;
    for (const Index k : a.ByRows().Rows(0, a.rows())) {
      if (std::ranges::binary_search(tile.ks, k - tile.box.k.begin)) plain.push_back(k);
    }
    std::vector<Index> found;
    matrix.ForEachGather(tile, [&](std::span<const Index> places) {
      for (const Index place : places) found.push_back(tile.box.k.begin + tile.ks[place]);
    });
    EXPECT_EQ(found, plain);
  });
}

TEST(RowWise, AnLruQueueRefetchesWhatTheReuseDistancesSay) {
  Random random(16);
  for (int trial = 0; trial < 40; ++trial) {
    // The tile has every other k. Some trials read a few rows so often that the queue fills up.
    std::vector<GatheredRow> rows(UpTo(random, 200));
    std::vector<Index> ks;
    for (GatheredRow& row : rows) {
      row.nonzeros = UpTo(random, 9);
      ks.push_back(static_cast<Index>(2 * ks.size()));
    }
    const auto width = static_cast<Index>(2 * rows.size());
    Architecture machine;
    machine.capacities.glb_b = UpTo(random, 400);
    row_wise::ReuseMeter meter(rows.size());
    std::vector<Index> reads(30'000);
    Refetches plain;
    for (Index& read : reads) {
      const bool is_rare = random.Below(trial % 2 == 0 ? 1 : 500) == 0;
      const auto k = static_cast<Index>(random.Below(is_rare ? width : std::min<Index>(width, 6)));
      read = 100 + k;
      const Index length = rows[k / 2].nonzeros;
      if (k % 2 == 0 && meter.Read(k / 2, length) > machine.capacities.glb_b)
        plain = {plain.rows + 1, plain.nonzeros + length};
    }
    ForEachVectorLevel([&] {
      const row_wise::TileOfB tile{.box = {{0, 9}, {100, 100 + width}}, .rows = rows, .ks = ks};
      const Refetches again = row_wise::RefetchesInOrder(
          tile,
          [&](row_wise::TakeGathers take) { row_wise::ForEachGatherAmong(reads, 100, tile, take); },
          machine);
      EXPECT_EQ(std::pair(again.rows, again.nonzeros), std::pair(plain.rows, plain.nonzeros));
    });
  }
}

TEST(RowWise, EachWantedSlabStreamsItsNonzerosInOrder) {
  Random random(14);
  for (int trial = 0; trial < 100; ++trial) {
    const Matrix matrix = RandomMatrix(random, UpTo(random, 20), UpTo(random, 20));
    const Pattern& a = matrix.ByRows();
    const Index width = UpTo(random, a.cols());
    const Axis k(a.cols(), width, width);
    std::vector<bool> wanted;
    while (wanted.size() < k.tiles()) wanted.push_back(random.Below(3) != 0);
    const row_wise::SlabRows rows(a, k, wanted);
    for (Index slab = 0; slab < k.tiles(); ++slab) {
      if (!wanted[slab]) continue;
      std::vector<std::pair<Index, Index>> expected;
      std::ranges::copy_if(PointsOf(a), std::back_inserter(expected),
                           [&](auto point) { return point.second / width == slab; });
      std::vector<std::pair<Index, Index>> found;
      const row_wise::RowStream stream = rows.Of(slab);
      for (Count row = 0; row < stream.size; ++row) {
        for (const Index column : stream.Ks(row, row + 1))
          found.emplace_back(stream.RowAt(row), column);
      }
      ASSERT_EQ(found, expected);
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
