#include "tailors/config/storage.h"

#include "tailors/config/conflicts.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

StorageFormats StorageWith(std::initializer_list<absl::string_view> assignments) {
  return StorageOf(SettingsWith(assignments).architecture);
}

TEST(Storage, TheDefaultsAreTwelveEightAndSixteenBytes) {
  const StorageFormats storage = StorageOf(Architecture());
  EXPECT_EQ(storage.a.OfTile(10, 3, Frame::Of(100, 50)), 10 * 12 + (3 + 1) * 8);
  EXPECT_EQ(storage.b.OfFills(5, 10, 4), (10 * 12 + 4 * 8) / 2);
  EXPECT_EQ(storage.z.OfZ(10, 100, 50), 10 * 16);
  EXPECT_EQ(storage.z.OfOutputsAndSpills(10, 3), 10 * 16 + 3 * 32);
}

// Ten nonzeros in three rows of 100 × 50, with values of 8 bits and indices of 12.
TEST(Storage, EachFormatByHand) {
  struct Case {
    const char* format;
    double tile_bits;
    double z_bytes;
    Count nonzero_bits;
    double spill_bits;  // One way.
  };
  for (const Case& each :
       {Case{"storage=fibers", 10 * 20 + 24 * 4, 40, 20, 56},
        Case{"storage=csr", 10 * 20 + 1200, 175, 20, 44}, Case{"storage=coo", 10 * 32, 40, 32, 56},
        Case{"storage=bitmap", 80 + 5000, 635, 8, 56}}) {
    const StorageFormats storage = StorageWith({each.format, "precision=int8", "index_bits=12"});
    SCOPED_TRACE(each.format);
    EXPECT_EQ(8 * storage.a.OfTile(10, 3, Frame::Of(100, 50)), each.tile_bits);
    EXPECT_EQ(storage.z.OfZ(10, 100, 50), each.z_bytes);
    EXPECT_EQ(storage.b.nonzero_bits(), each.nonzero_bits);
    EXPECT_EQ(4 * storage.z.OfSpills(1), each.spill_bits);
  }
}

TEST(Storage, ADenseBAndItsProductAreDenseUnlessTheyAreSetAlone) {
  const StorageFormats storage = StorageWith({"b=dense:5", "storage=csr", "precision=int4"});
  EXPECT_EQ(storage.a.format, RowStorage::kCsr);
  EXPECT_EQ(storage.b.OfTile(35, 7, Frame::Of(7, 5)), 17.5);
  EXPECT_EQ(storage.z.OfZ(10, 7, 5), 18);
  EXPECT_EQ(storage.z.buffered_bits(), 32U);
  EXPECT_EQ(StorageWith({"storage.b=fibers", "b=dense:5"}).b.nonzero_bits(), 96U);
  EXPECT_EQ(StorageWith({"b=dense:5", "b=same"}).b.nonzero_bits(), 96U);
}

TEST(Storage, TheAccumulatorFollowsTheOperands) {
  const auto accumulator = [](std::initializer_list<absl::string_view> assignments) {
    return SettingsWith(assignments).architecture.widths.AccumulatorType();
  };
  EXPECT_EQ(accumulator({}), NumberType::kFp64);
  EXPECT_EQ(accumulator({"precision=bf16"}), NumberType::kFp32);
  EXPECT_EQ(accumulator({"precision=int4"}), NumberType::kInt32);
  EXPECT_EQ(accumulator({"precision=int8", "precision.b=fp16"}), NumberType::kFp32);
  EXPECT_EQ(accumulator({"precision.a=int8"}), NumberType::kFp64);
  EXPECT_EQ(accumulator({"precision=int8", "precision.accumulator=int16"}), NumberType::kInt16);
  EXPECT_THAT(
      Message(CheckForConflicts(SettingsWith({"precision.accumulator=int32"}).architecture)),
      HasSubstr("cannot add up products in fp64"));
}

}  // namespace
}  // namespace tailors::internal::test
