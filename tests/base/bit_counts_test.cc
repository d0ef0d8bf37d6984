#include "tailors/base/bit_counts.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(BitCounts, AreThoseOfTestingEachBit) {
  Random random(1);
  for (const size_t size : {0, 1, 254, 255, 256, 511, 1000}) {
    std::vector<uint64_t> words(size);
    BitCounts expected{};
    for (uint64_t& word : words) {
      for (size_t bit = 0; bit < 64; ++bit) {
        // Every third bit is always set, so that its counter is the first to overflow.
        if (bit % 3 != 0 && random.Below(64) > bit) continue;
        word |= uint64_t{1} << bit;
        ++expected[bit];
      }
    }
    EXPECT_EQ(CountEachBit(words), expected) << size;
  }
}

}  // namespace
}  // namespace tailors::internal::test
