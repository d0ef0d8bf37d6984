#include "tailors/base/memory.h"
#include "tailors/base/shuffle.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Numbers, DividerEqualsDivision) {
  Random random(1);
  for (int i = 0; i < 200'000; ++i) {
    const Index divisor = UpTo(random, kMaxIndex >> random.Below(31));
    const Index multiple = kMaxIndex / divisor * divisor;
    for (const Index value :
         {UpTo(random, kMaxIndex), kMaxIndex, multiple, multiple - 1, Index{0}}) {
      ASSERT_EQ(Divider(divisor)(value), value / divisor) << value << " / " << divisor;
    }
  }
}

TEST(Numbers, SquareRootsRoundDownBeyond64Bits) {
  for (const Count root : {Count{1}, Count{128}, Count{4'294'967'297}, Count{1} << 60}) {
    EXPECT_EQ(FloorSqrt(Wide{root} * root), root);
    EXPECT_EQ(FloorSqrt(Wide{root} * root - 1), root - 1);
  }
}

TEST(Numbers, SizesHaveBinaryUnits) {
  EXPECT_EQ(ParseBytes("4096").value(), 4096U);
  EXPECT_EQ(ParseBytes("512M").value(), Count{512} << 20);
  EXPECT_EQ(ParseBytes("1.5GiB").value(), Count{3} << 29);
  for (const char* text : {"", "G", "-1", "0", "nan", "8X"})
    EXPECT_FALSE(ParseBytes(text).ok()) << text;
}

TEST(Numbers, AShuffleDrawsEachNumberOnce) {
  Shuffle shuffle(1000, Random(3));
  std::set<Count> drawn;
  while (shuffle.left() > 0) drawn.insert(shuffle.Next());
  EXPECT_EQ(drawn.size(), 1000U);
  EXPECT_EQ(*drawn.rbegin(), 999U);
}

}  // namespace
}  // namespace tailors::internal::test
