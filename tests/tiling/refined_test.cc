#include "tailors/tiling/refined.h"
#include "tailors/tiling/occupancy.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

TEST(Refined, ItsTaxDoesNotGrowWithTheMatrix) {
  const Matrix matrix = Synthetic("uniform", 200'000, 2'000'000);
  for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
    Tax tax;
    RefinedTiler(TileRequest(matrix.ByRows(), 100, {.shape = shape}), tax);
    EXPECT_LE(tax.tiles, 2100U);
    EXPECT_LT(tax.nonzeros, matrix.nonzeros() / 8);
  }
}

TEST(Refined, ComesCloseToY) {
  for (const char* kind : {"rmat", "road"}) {
    const Matrix matrix = Synthetic(kind, 200'000, 700'000);
    for (const ShapeRule shape : {ShapeRule::kKFirst, ShapeRule::kSquare}) {
      Tax tax;
      const Distribution tiles = OccupanciesAt(
          matrix.ByRows(), RefinedTiler(TileRequest(matrix.ByRows(), 100, {.shape = shape}), tax));
      EXPECT_NEAR(Ratio(tiles.TilesAbove(100), tiles.tiles()), 0.1, 0.035) << kind;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
