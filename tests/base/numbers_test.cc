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

}  // namespace
}  // namespace tailors::internal::test
