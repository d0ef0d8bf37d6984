#include "tailors/matrix/generate.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Generate, DependsOnTheSeedAndNotOnThreads) {
  for (const char* kind : {"uniform", "banded", "rmat", "road"}) {
    Recipe recipe{kind, 50'000, 0, 150'000};
    Matrix alone;
    RunOnThreads(1, [&] { alone = Generate(recipe).value(); });
    RunOnThreads(8, [&] { EXPECT_TRUE(Generate(recipe)->ByRows() == alone.ByRows()) << kind; });
    EXPECT_NEAR(alone.nonzeros(), 150'000, 9'000) << kind;
    recipe.seed = 2;
    EXPECT_FALSE(Generate(recipe)->ByRows() == alone.ByRows()) << kind;
  }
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
