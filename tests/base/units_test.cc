#include "tailors/base/units.h"

#include "gtest/gtest.h"

namespace tailors::internal::test {
namespace {

TEST(Units, EachGivesExactlyTheBareNumber) {
  EXPECT_EQ(ParseQuantity("700MHz", kInGigahertz), 0.7);
  EXPECT_EQ(ParseQuantity("1.5 ghz", kInGigahertz), 1.5);
  EXPECT_EQ(ParseQuantity("2e8Hz", kInGigahertz), 0.2);
  EXPECT_EQ(ParseQuantity("37fJ", kInPicojoules), 0.037);
  EXPECT_EQ(ParseQuantity("1.28 nJ", kInPicojoules), 1280);
  EXPECT_EQ(ParseQuantity("80 cycles", kInCycles), 80);
  EXPECT_EQ(ParseQuantity("68.25GB/s", kInBytesPerSecond), 68.25e9);
  EXPECT_EQ(ParseQuantity("128 GiB/s", kInBytesPerSecond), 0x1p37);
}

TEST(Units, BitsAreToldFromBytes) {
  EXPECT_EQ(ParseQuantity("128Gb/s", kInBytesPerSecond), 16e9);
  EXPECT_EQ(ParseQuantity("128Gbps", kInBytesPerSecond), 16e9);
  EXPECT_EQ(ParseQuantity("128GBps", kInBytesPerSecond), 128e9);
  EXPECT_EQ(ParseQuantity("128gb/s", kInBytesPerSecond), 128e9);
}

TEST(Units, OneOfAnotherQuantityIsRefused) {
  for (const char* text : {"1G", "80ns", "640pJ", "GHz", "", "1 2GHz"})
    EXPECT_EQ(ParseQuantity(text, kInGigahertz), std::nullopt) << text;
  EXPECT_EQ(ParseQuantity("128GB", kInBytesPerCycle), std::nullopt);
}

}  // namespace
}  // namespace tailors::internal::test
