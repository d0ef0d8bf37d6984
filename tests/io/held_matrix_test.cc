#include "tailors/io/held_matrix.h"

#include "tailors/io/copy_fibers.h"
#include "tailors/io/fibers.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

template <typename T>
NpyArray ArrayOver(const std::vector<T>& values) {
  return *NpyArray::Of(absl::StrCat("<i", sizeof(T)), {values.size()},
                       {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
}

// Rows in any order, which may repeat an index, and now and then one wrong number.
template <typename T>
void ExpectTheCopyToEqualTheWalk(Random& random, std::array<int, 3>& outcomes) {
  const Count rows = random.Below(8);
  const Count cols = UpTo(random, 60);
  std::vector<T> pointers = {0};
  std::vector<T> indices;
  for (Count row = 0; row < rows; ++row) {
    for (Count i = random.Below(5); i > 0; --i) indices.push_back(random.Below(cols));
    pointers.push_back(indices.size());
  }
  std::vector<T>& damaged = random.Below(2) == 0 || indices.empty() ? pointers : indices;
  if (random.Below(3) == 0) {
    const std::array<T, 4> wrong = {-1, static_cast<T>(cols), 3, std::numeric_limits<T>::min()};
    damaged[random.Below(damaged.size())] = wrong[random.Below(wrong.size())];
  }
  const auto pointer = [&](Count i) { return static_cast<Count>(pointers[i]); };
  const auto index = [&](Count i) { return static_cast<Count>(indices[i]); };
  const absl::StatusOr<Matrix> walked =
      MatrixOfFibers({rows, cols, false, 0, pointers.size(), indices.size(), pointer, index},
                     [](Count /*position*/) { return true; });
  const std::optional<Pattern> copied =
      CopyFibers(ArrayOver(pointers), ArrayOver(indices), rows, cols);
  EXPECT_EQ(copied.has_value(), walked.ok() && walked->nonzeros() == indices.size());
  if (copied && walked.ok()) {
    EXPECT_TRUE(*copied == walked->ByRows());
  }

  const std::vector<int8_t> ones(indices.size(), 1);
  const absl::StatusOr<MatrixFile> read = ReadHeld({"csc",
                                                    cols,
                                                    rows,
                                                    {{"indptr", ArrayOver(pointers)},
                                                     {"indices", ArrayOver(indices)},
                                                     {"data", ArrayOver(ones)}}},
                                                   "held", {});
  ASSERT_EQ(read.ok(), walked.ok());
  if (read.ok()) {
    EXPECT_TRUE(read->matrix.ByColumns() == walked->ByRows());
  }
  ++outcomes[copied ? 0 : walked.ok() ? 1 : 2];
}

TEST(HeldMatrix, TheQuickCopyEqualsThePlainWalk) {
  Random random(1);
  std::array<int, 3> outcomes{};  // Copied, merged, refused.
  for (int i = 0; i < 500; ++i) {
    ExpectTheCopyToEqualTheWalk<int32_t>(random, outcomes);
    ExpectTheCopyToEqualTheWalk<int64_t>(random, outcomes);
  }
  EXPECT_THAT(outcomes, ::testing::Each(::testing::Gt(50)));
}

TEST(HeldMatrix, TheHashIsOfThePatternAndTheShape) {
  const auto hash = [](Index cols, const Points& points) {
    return HashOfPattern(MatrixOf(2, cols, points).ByRows());
  };
  EXPECT_EQ(hash(3, {{0, 1}}), hash(3, {{0, 1}}));
  EXPECT_NE(hash(3, {{0, 1}}), hash(4, {{0, 1}}));
  EXPECT_NE(hash(3, {{0, 1}}), hash(3, {{1, 1}}));
}

}  // namespace
}  // namespace tailors::internal::test
