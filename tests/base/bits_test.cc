#include "tailors/base/bits.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Bits, AreCountedAsTheStandardDoes) {
  Random random(2);
  EXPECT_EQ(CountBits(0), 0U);
  EXPECT_EQ(CountBits(~uint64_t{0}), 64U);
  for (int trial = 0; trial < 1000; ++trial) {
    const uint64_t word = random.Next() >> (trial % 64);
    ASSERT_EQ(CountBits(word), static_cast<Count>(std::popcount(word)));
    ASSERT_EQ(SumBits(word), CountBits(word));
  }
}

}  // namespace
}  // namespace tailors::internal::test
