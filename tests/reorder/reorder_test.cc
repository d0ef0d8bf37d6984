#include "tailors/reorder/reorder.h"

#include <numeric>

#include "tailors/engine/run.h"
#include "tailors/reorder/affinity.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

// Counts the shared columns anew for each row at each step. Columns of `hub` nonzeros do not count.
std::vector<Index> PlainAffinity(const Workload& workload, size_t window, Count hub) {
  const Pattern& a = workload.a();
  std::vector<Index> order;
  std::vector<Index> waiting(a.rows());
  std::iota(waiting.begin(), waiting.end(), 0);
  while (!waiting.empty()) {
    const auto best = std::ranges::max_element(waiting, {}, [&](Index row) {
      Count shared = 0;
      for (const Index other : std::span(order).last(std::min(window, order.size()))) {
        for (const Index k : a.Row(row))
          shared +=
              workload.a_by_k().Row(k).size() < hub && std::ranges::binary_search(a.Row(other), k)
                  ? 1U
                  : 0U;
      }
      return shared;
    });
    order.push_back(*best);
    waiting.erase(best);
  }
  return order;
}

Count BandwidthOf(const Pattern& a) {
  Count widest = 0;
  for (const auto& [row, k] : PointsOf(a))
    widest = std::max<Count>(widest, std::max(row, k) - std::min(row, k));
  return widest;
}

Workload InOrder(const Workload& workload, Reorder method) {
  return Reordered(workload, FindOrder(workload, {method, 1}));
}

TEST(Reorder, AffinityEqualsThePlainOrder) {
  Random random(1);
  int with_hubs = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Workload workload =
        trial == 0 ? Workload(Synthetic("rmat", 300, 900)) : RandomWorkload(random, 30);
    const Count window = UpTo(random, 6);
    const RowOrder order =
        AffinityOrder(workload.a(), workload.a_by_k(), window, trial % 3 == 2 ? 100 : kSaturated);
    with_hubs += order.facts.hubs ? 1 : 0;
    ASSERT_EQ(order.rows,
              PlainAffinity(workload, window,
                            order.facts.hubs ? order.facts.hubs->least_nonzeros : kSaturated))
        << trial;
  }
  EXPECT_GT(with_hubs, 5);
}

TEST(Reorder, TheWindowFollowsTheMeanLengthsOfTheRows) {
  const Workload workload(
      MatrixOf(8, 2, {{0, 0}, {1, 0}, {2, 1}, {3, 1}}));  // Rows of 0.5 and of 2.
  EXPECT_EQ(AffinityWindow(workload, 0), 1);
  EXPECT_EQ(AffinityWindow(workload, 5), 5);
  EXPECT_EQ(AffinityWindow(workload, 99), 8);
}

TEST(Reorder, RcmFindsTheBandOfAShuffledMatrix) {
  const Workload band(Synthetic("banded", 3000, 30'000));
  const Workload shuffled = InOrder(band, Reorder::kRandom);
  EXPECT_GT(BandwidthOf(shuffled.a()), 2000);
  EXPECT_LE(BandwidthOf(InOrder(shuffled, Reorder::kRcm).a()), 2 * BandwidthOf(band.a()));
}

TEST(Reorder, RcmNumbersAPathFromOneEnd) {
  // The path 3, 0, 4, 1, 2, with each edge stored once, and the lone vertex 5.
  const Workload path(MatrixOf(6, 6, {{3, 0}, {4, 0}, {4, 1}, {1, 2}}));
  EXPECT_THAT(FindOrder(path, {Reorder::kRcm}).rows, testing::ElementsAre(2, 1, 4, 0, 3, 5));
}

TEST(Reorder, DegreePutsTheLongestRowsFirst) {
  const Workload workload(MatrixOf(4, 3, {{0, 0}, {1, 0}, {1, 2}, {3, 1}}));
  EXPECT_THAT(FindOrder(workload, {Reorder::kDegree}).rows, testing::ElementsAre(1, 0, 3, 2));
}

TEST(Reorder, EveryOrderOnlyRenumbers) {
  Random random(2);
  for (int trial = 0; trial < 400; ++trial) {
    const Workload workload =
        trial % 7 == 0 ? RandomDenseWorkload(random, 20) : RandomWorkload(random, 20);
    const RowOrder order =
        FindOrder(workload, {static_cast<Reorder>(1 + trial % 4), random.Next(), 3, kSaturated});
    ASSERT_EQ(std::set(order.rows.begin(), order.rows.end()).size(), workload.m());
    const Workload reordered = Reordered(workload, order);
    const bool all = order.facts.all_dimensions;
    const auto as_before = [&](const Pattern& operand, bool rows_moved) {
      Points points;
      for (const auto& [row, k] : PointsOf(operand))
        points.emplace(rows_moved ? order.rows[row] : row, all ? order.rows[k] : k);
      return points;
    };
    ASSERT_EQ(as_before(reordered.a(), true), PointsOf(workload.a())) << trial;
    ASSERT_EQ(as_before(reordered.b(), all), PointsOf(workload.b())) << trial;
    for (Index row = 0; row < workload.m(); ++row)
      ASSERT_TRUE(std::ranges::is_sorted(reordered.a().Row(row)));
  }
}

TEST(Reorder, ARunIsThatOfTheRenumberedWorkloadWithTheTaxAdded) {
  Tracer tracer(Workload(Synthetic("rmat", 400, 3000)), {});
  for (const char* method :
       {"reorder=degree", "reorder=rcm", "reorder=affinity", "reorder=random"}) {
    Settings settings = SettingsWith({"glb.capacity=600", "pe.capacity=60", "variants=P", method});
    ASSERT_NO_FATAL_FAILURE(ExpectVerified(tracer, settings));
    ASSERT_NO_FATAL_FAILURE(ExpectToSurviveAFile(tracer, settings, settings));
    const RunResult run = RunVariants(tracer, settings).value();
    Tracer renumbered(Reordered(tracer.workload(), *tracer.OrderUnder(settings)), {});
    settings.reorder = Reorder::kNone;
    const RunResult plain = RunVariants(renumbered, settings).value();
    EXPECT_EQ(run.results[0].cycles, plain.results[0].cycles);
    EXPECT_EQ(run.workload.output_nonzeros, plain.workload.output_nonzeros);
    EXPECT_EQ(run.results[0].tax.nonzeros,
              plain.results[0].tax.nonzeros + run.workload.reorder->tax_nonzeros);
  }
}

}  // namespace
}  // namespace tailors::internal::test
