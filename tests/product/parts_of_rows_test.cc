#include "tailors/product/parts_of_rows.h"
#include "tailors/product/row_sizes.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

using RowParts = std::vector<std::pair<Index, std::vector<Index>>>;

RowParts PlainParts(const Pattern& b, std::span<const KeptNonzero> nonzeros, Span columns) {
  RowParts parts;
  for (const KeptNonzero& nonzero : nonzeros) {
    std::vector<Index> within;
    std::ranges::copy_if(b.Row(nonzero.k), std::back_inserter(within),
                         [&](Index n) { return n >= columns.begin && n < columns.end; });
    if (!within.empty()) parts.emplace_back(nonzero.k, within);
  }
  return parts;
}

TEST(PartsOfRows, AreThoseOfAPlainFilter) {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    const Workload workload = trial % 10 == 0  ? RandomDenseWorkload(random, 30)
                              : trial % 3 == 0 ? Workload(Synthetic("rmat", 256, 3000))
                                               : RandomWorkload(random, 70);
    const Pattern& b = workload.b_by_k();
    std::vector<KeptNonzero> nonzeros;
    for (int draw = 0; draw < 200 && workload.k() > 0; ++draw) {
      const Index k = UpTo(random, workload.k()) - 1;
      if (!b.Row(k).empty()) nonzeros.push_back({k});
    }
    if (nonzeros.empty()) continue;
    std::vector<Index> short_rows;
    if (trial % 2 == 0) FetchRows(workload, nonzeros, short_rows);
    PartsOfRows parts(workload);
    for (int move = 0; move < 12; ++move) {
      const Index end = move % 4 == 0 ? workload.n() : UpTo(random, workload.n());
      const Span columns = {move % 3 == 0 ? 0 : UpTo(random, end) - 1, end};
      parts.MoveTo(columns, random.Below(2) * 10'000);
      RowParts found;
      for (const KeptNonzero& nonzero : parts.Within(nonzeros)) {
        found.emplace_back(nonzero.k, std::vector<Index>());
        for (Count i = 0; i < nonzero.met.size; ++i) found.back().second.push_back(nonzero.met[i]);
      }
      ASSERT_EQ(found, PlainParts(b, nonzeros, columns)) << trial;
    }
  }
}

TEST(RowSizes, HoldForRowsTooLongForTheirTable) {
  Buffer<Entry> entries = {{0, 2}};
  for (Index row = 0; row < 70'000; ++row) entries.push_back({row, 0});
  const Workload workload(Matrix::FromEntries(70'000, 3, std::move(entries), Storage::kGeneral));
  const RowSizes sizes(workload);
  EXPECT_EQ((std::array{sizes[0], sizes[1], sizes[2]}), (std::array<Count, 3>{70'000, 0, 1}));
}

}  // namespace
}  // namespace tailors::internal::test
