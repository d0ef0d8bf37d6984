#include "tailors/base/shuffle.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Shuffle, DrawsEachNumberOnce) {
  Shuffle shuffle(1000, Random(3));
  std::set<Count> drawn;
  while (shuffle.left() > 0) drawn.insert(shuffle.Next());
  EXPECT_EQ(drawn.size(), 1000U);
  EXPECT_EQ(*drawn.rbegin(), 999U);
}

}  // namespace
}  // namespace tailors::internal::test
