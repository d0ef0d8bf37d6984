#include "tailors/base/memory.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Memory, SizesHaveBinaryUnits) {
  EXPECT_EQ(ParseBytes("4096").value(), 4096U);
  EXPECT_EQ(ParseBytes("512M").value(), Count{512} << 20);
  EXPECT_EQ(ParseBytes("1.5GiB").value(), Count{3} << 29);
  for (const char* text : {"", "G", "-1", "0", "nan", "8X"})
    EXPECT_FALSE(ParseBytes(text).ok()) << text;
}

}  // namespace
}  // namespace tailors::internal::test
