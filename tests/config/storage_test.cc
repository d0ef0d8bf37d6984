#include "tailors/config/storage.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Storage, FibersListOnlyTheNonemptyRows) {
  const StorageFormats storage = StorageOf(Architecture());
  EXPECT_EQ(storage.a.OfTile(10, 3, 100), 10 * 12 + (3 + 1) * 8);
  EXPECT_EQ(storage.b.OfFills(5, 10, 4), (10 * 12 + 4 * 8) / 2);
  EXPECT_EQ(storage.z.OfZ(10, 100), 10 * 16);
  EXPECT_EQ(storage.z.OfOutputsAndSpills(10, 3), 10 * 16 + 3 * 32);
}

TEST(Storage, CsrHasAPointerForEveryRowButTheBuffersAreTheSame) {
  const StorageFormats storage = StorageOf(SettingsWith({"storage=csr"}).architecture);
  EXPECT_EQ(storage.a.OfTile(10, 3, 100), 10 * 12 + 100 * 4);
  EXPECT_EQ(storage.z.OfZ(10, 100), 10 * 12 + 100 * 4);
  EXPECT_EQ(storage.z.buffered_bytes(), 16U);
  EXPECT_EQ(storage.BufferBytes(2, 3), 5U * 12);
}

TEST(Storage, EachOperandHasItsOwnWidths) {
  StorageFormats storage;
  storage.b.value_bytes = 1;
  storage.b.index_bytes = 2;
  EXPECT_EQ(storage.BufferBytes(2, 3), 2U * 12 + 3 * 3);
  EXPECT_EQ(storage.b.OfTile(10, 3, 100), 10 * 3 + (3 + 1) * 4);
}

}  // namespace
}  // namespace tailors::internal::test
