#include <array>

#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tests/support/plain.h"

namespace tailors::internal::test {
namespace {

struct WorkOfPair {
  void AddBlock(Count block_steps) {
    steps += block_steps;
    longest_block_steps = std::max(longest_block_steps, block_steps);
  }
  friend bool operator==(const WorkOfPair&, const WorkOfPair&) = default;

  Count steps = 0;
  Count longest_block_steps = 0;
  Count new_outputs = 0;
  Count spilled = 0;
};

// By the places of the GLB tiles of A and of B.
using PairWork = std::map<std::pair<Count, Count>, WorkOfPair>;

PairWork CountedPairs(const Workload& workload, const Layout& layout) {
  const TilingTrace tiles = Tracer(workload, {}).Tiles(layout).value();
  const inner::Intersections found =
      inner::TraceIntersections(workload, *tiles.a, *tiles.b, 1'000'000, 1).value();
  PairWork work;
  for (const inner::TilePair& pair : found.pairs)
    work[{pair.a_tile, pair.b_tile}] = {pair.steps, pair.longest_block_steps, pair.new_outputs,
                                        pair.spilled};
  return work;
}

Count Matches(const std::vector<Index>& a, const std::vector<Index>& b) {
  return std::ranges::count_if(a, [&](Index k) { return std::ranges::binary_search(b, k); });
}

Count StepsOfTiles(const Points& a, const Points& b, bool dense) {
  Count steps = 0;
  for (const auto& a_row : FibersOf(a)) {
    for (const auto& b_row : FibersOf(b))
      steps += (dense ? Matches : PlainSteps)(a_row.second, b_row.second);
  }
  return steps;
}

struct PlainRuns {
  PlainRuns(const Pattern& operand, Runs runs) {
    Count position = 0;
    for (const auto& point : PointsOf(operand)) {
      pe[{position / runs.glb, position % runs.glb / runs.pe}].insert(point);
      last_glb_run_of_row[point.first] = position++ / runs.glb;
    }
  }

  std::map<std::pair<Count, Count>, Points> pe;  // By the GLB run, and the place in it.
  std::map<Index, Count> last_glb_run_of_row;
};

TEST(TilePairs, OfRunsEqualBruteForce) {
  Random random(21);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload workload =
        trial % 3 == 0 ? RandomDenseWorkload(random, 14) : RandomWorkload(random, 14);
    const auto [glb_a, glb_b, pe_a, pe_b] = RandomArchitecture(random).capacities;
    const RunTiling runs{{glb_a, pe_a}, {glb_b, pe_b}};
    const PlainRuns a(workload.a(), runs.a);
    const PlainRuns b(workload.b(), runs.b);
    PairWork expected;
    for (const auto& [a_place, a_tile] : a.pe) {
      for (const auto& [b_place, b_tile] : b.pe)
        expected[{a_place.first, b_place.first}].AddBlock(
            StepsOfTiles(a_tile, b_tile, workload.b().dense()));
    }
    const auto b_rows = FibersOf(PointsOf(workload.b()));
    for (const auto& [m, a_row] : FibersOf(PointsOf(workload.a()))) {
      for (const auto& [n, b_row] : b_rows) {
        if (Matches(a_row, b_row) != 0)
          ++expected[{a.last_glb_run_of_row.at(m), b.last_glb_run_of_row.at(n)}].new_outputs;
      }
    }
    ASSERT_EQ(CountedPairs(workload, runs), expected) << trial;
  }
}

TEST(TilePairs, OfADenseOperandAreAsIfItWereStoredButForTheSteps) {
  Random random(22);
  for (int trial = 0; trial < 300; ++trial) {
    const Workload dense = RandomDenseWorkload(random, 16);
    const Tiling tiling = RandomTiling(random, dense);
    const Workload stored =
        Workload::Product(MatrixOf(dense.m(), dense.k(), PointsOf(dense.a())),
                          MatrixOf(dense.n(), dense.k(), PointsOf(dense.b())).Transposed())
            .value();
    PairWork expected = CountedPairs(stored, tiling);
    for (auto& [places, work] : expected) work.steps = work.longest_block_steps = 0;

    // A block's steps are its multiplies.
    const auto& [glb, pe] = tiling;
    std::map<std::array<Index, 3>, Count> multiplies;
    for (const auto& [m, k] : PointsOf(dense.a())) {
      for (Index n = 0; n < dense.n(); ++n)
        ++multiplies[{m - m % glb.m % pe.m, k - k % glb.k, n - n % glb.n % pe.n}];
    }
    const PlainTiles a_tiles = CutPlainly(dense.a(), glb.a(), glb.a());
    const PlainTiles b_tiles = CutPlainly(dense.b(), glb.b(), glb.b());
    for (const auto& [block, steps] : multiplies) {
      const auto [m, k, n] = block;
      const Count a_place = std::distance(a_tiles.begin(), a_tiles.find({m - m % glb.m, k}));
      const Count b_place = std::distance(b_tiles.begin(), b_tiles.find({n - n % glb.n, k}));
      expected[{a_place, b_place}].AddBlock(steps);
    }
    ASSERT_EQ(CountedPairs(dense, tiling), expected) << trial;
  }
}

}  // namespace
}  // namespace tailors::internal::test
