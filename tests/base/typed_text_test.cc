#include "tailors/base/typed_text.h"

#include "gtest/gtest.h"

namespace tailors::internal::test {
namespace {

TEST(TypedText, Counts) {
  for (const char* text : {"65536", "65,536", " 64K", "64k", "64 K", "0.0625M", "6.5536e4"})
    EXPECT_EQ(ParseCount(text, kBufferKilo), 65536U) << text;
  EXPECT_EQ(ParseCount("1.5M", kUsualKilo), 1'500'000U);
  EXPECT_EQ(ParseCount("1Ki", kUsualKilo), 1024U);
  EXPECT_EQ(ParseCount("18446744073709551615", kUsualKilo), ~Count{0});
  for (const char* text : {"", "K", "-1", "1.5", "6,5536", ",536", "64KB", "1e300", "nan", "5i"})
    EXPECT_EQ(ParseCount(text, kBufferKilo), std::nullopt) << text;
}

TEST(TypedText, APercentageIsTheSameNumberAsItsDecimal) {
  EXPECT_EQ(ParseShare("0.7%"), 0.007);
  EXPECT_EQ(ParseShare("22 %"), 0.22);
  EXPECT_EQ(ParseShare("1e1%"), 0.1);
  EXPECT_EQ(ParseShare("0.3"), 0.3);
  EXPECT_EQ(ParseShare("%"), std::nullopt);
}

TEST(TypedText, Bytes) {
  EXPECT_EQ(ShortBytes(524288), "512 KiB");
  EXPECT_EQ(ShortBytes(65536 * 36), "2.25 MiB");
  EXPECT_EQ(ShortBytes(1000), "1000 B");
  EXPECT_EQ(ShortBytes(~Count{0}), "16 EiB");
}

}  // namespace
}  // namespace tailors::internal::test
