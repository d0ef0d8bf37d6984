#include "tailors/matrix/generate.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Generate, DependsOnTheSeedAndNotOnThreads) {
  for (const char* kind : {"uniform", "banded", "rmat", "road", "block"}) {
    Recipe recipe{kind, 50'000, 0, 150'000};
    Matrix alone;
    RunOnThreads(1, [&] { alone = Generate(recipe).value(); });
    RunOnThreads(8, [&] { EXPECT_TRUE(Generate(recipe)->ByRows() == alone.ByRows()) << kind; });
    EXPECT_NEAR(alone.nonzeros(), 150'000, 9'000) << kind;
    recipe.seed = 2;
    EXPECT_FALSE(Generate(recipe)->ByRows() == alone.ByRows()) << kind;
  }
}

TEST(Generate, EachRunOfAnNOfMRowHasNNonzerosAtEvenChances) {
  const Matrix matrix = Generate({"2:4", 4000, 10}).value();
  std::array<Count, 10> in_column{};
  for (Index row = 0; row < matrix.rows(); ++row) {
    std::array<Count, 3> in_run{};
    for (const Index col : matrix.ByRows().Row(row)) {
      ++in_run[col / 4];
      ++in_column[col];
    }
    ASSERT_EQ(in_run[0], 2U);
    ASSERT_EQ(in_run[1], 2U);
  }
  for (const Count count : in_column) EXPECT_NEAR(count, 2000, 150);
  EXPECT_FALSE(Generate({"5:4", 8}).ok());
}

TEST(Generate, BlocksAreFullOrEmpty) {
  std::vector<std::string> warnings;
  const Recipe recipe =
      WithOptions({"block", 402, 803},
                  {.nonzeros = {}, .density = 0.25, .bandwidth = {}, .block = "4x8"}, warnings)
          .value();
  const Matrix matrix = Generate(recipe).value();
  std::map<std::pair<Count, Count>, Count> in_block;
  for (const auto& [row, col] : PointsOf(matrix.ByRows())) ++in_block[{row / 4, col / 8}];
  for (const auto& [block, count] : in_block)
    ASSERT_EQ(count, (block.first == 100 ? 2U : 4U) * (block.second == 100 ? 3U : 8U));
  EXPECT_NEAR(Ratio(matrix.nonzeros(), 402 * 803), 0.25, 0.02);
  EXPECT_TRUE(warnings.empty());
}

TEST(Generate, KindsHaveTheirStructure) {
  for (const auto& [row, col] : PointsOf(Generate({"banded", 500, 0, 2000, 7})->ByRows())) {
    ASSERT_LE(std::max(row, col) - std::min(row, col), 7U);
  }
  const Matrix road = Synthetic("road", 3000, 8000);
  EXPECT_TRUE(Transpose(road.ByRows()) == road.ByRows());
  EXPECT_GT(Synthetic("rmat", 4096, 40'000).ByRows().Row(0).size(), 300U);
  EXPECT_EQ(Generate({"uniform", 7, 9, 63})->nonzeros(), 63U);
  EXPECT_EQ(Generate({"rmat", 7, 900, 0})->nonzeros(), 0U);
}

TEST(Generate, RefusesTheImpossible) {
  EXPECT_THAT(Message(Generate({"uniform", 3, 3, 10})), HasSubstr("do not fit"));
  EXPECT_THAT(Message(Generate({"banded", 100, 0, 5000, 1})), HasSubstr("bandwidth"));
  EXPECT_THAT(Message(Generate({"mesh", 3, 3, 1})), HasSubstr("'mesh'"));
}

}  // namespace
}  // namespace tailors::internal::test
