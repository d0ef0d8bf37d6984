#include "tailors/base/buffer.h"

#include <numeric>

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Buffer, OfZerosIsAllZerosWhereAnotherWasJustFreed) {
  for (const size_t size : {0, 1, 1000, 1000, 300'000, 300'000}) {
    Buffer<Count> zeros = Zeros<Count>(size);
    EXPECT_EQ(static_cast<size_t>(std::ranges::count(zeros, 0)), size);
    std::iota(zeros.begin(), zeros.end(), 1);
  }
}

TEST(ZeroedTable, BeginsWithZerosAtAnySize) {
  for (const size_t size : {0, 1, 1000, 1000, 300'000, 300'000}) {
    ZeroedTable<Count> table(size);
    ASSERT_EQ(table.size(), size);
    EXPECT_TRUE(std::ranges::all_of(table.All(), [](Count entry) { return entry == 0; }));
    for (size_t i = 0; i < size; ++i) table[i] = i + 1;
    EXPECT_EQ(std::accumulate(table.All().begin(), table.All().end(), Count{0}),
              size * (size + 1) / 2);
  }
}

}  // namespace
}  // namespace tailors::internal::test
