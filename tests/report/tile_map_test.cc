#include "tailors/report/documents/tile_map.h"

#include "tailors/tiling/occupancy.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

std::string Unpacked(const std::string& cells) {
  std::string letters;
  size_t length = 0;
  for (const char c : cells) {
    if (c >= '0' && c <= '9') {
      length = 10 * length + (c - '0');
    } else {
      letters.append(std::max<size_t>(1, std::exchange(length, 0)), c);
    }
  }
  return letters;
}

TEST(TileMap, TilesOnNoGridShadeTheCellsThatTheyCover) {
  const std::vector<Box> boxes = {{{0, 2}, {0, 2}}, {{1, 3}, {1, 3}}};
  const std::vector<uint32_t> occupancies = {9, 8};
  const TileMap map(boxes, occupancies, {3, 4}, 8);
  EXPECT_EQ(Unpacked(map.cells), "zzaazziaaiia");
  EXPECT_EQ(map.outlines, (std::vector<std::array<Index, 4>>{{0, 2, 0, 2}, {1, 3, 1, 3}}));
}

TEST(TileMap, EachCellHasTheShadeOfItsFullestTile) {
  const Matrix matrix = Synthetic("rmat", 700, 4000);
  const Pattern& operand = matrix.ByRows();
  constexpr Count kCapacity = 10;
  for (const auto& [outer, inner] : {std::pair<Shape, Shape>{{700, 700}, {1, 1}},
                                     {{100, 90}, {3, 7}},
                                     {{250, 700}, {60, 700}}}) {
    const Nest nest = NestOf(operand, outer, inner);
    const TileMap map(ExtractTiles(operand, nest), nest.rows, nest.k, kCapacity);
    ASSERT_LE(std::max(map.row_edges.size(), map.k_edges.size()), TileMap::kMostCells + 1);
    const size_t width = map.k_edges.size() - 1;
    std::string plain((map.row_edges.size() - 1) * width, 'a');
    const auto cell_of = [](const std::vector<Index>& edges, Index x) {
      return std::upper_bound(edges.begin(), edges.end(), x) - edges.begin() - 1;
    };
    for (Index row = 0; row < nest.rows.tiles(); ++row) {
      for (Index slab = 0; slab < nest.k.tiles(); ++slab) {
        const Box box = nest.BoxOf(row, slab);
        const auto full = static_cast<double>(CountBox(operand, box)) / kCapacity;
        char& letter = plain[cell_of(map.row_edges, box.rows.begin) * width +
                             cell_of(map.k_edges, box.k.begin)];
        letter = std::max(letter, full > 1 ? 'z' : static_cast<char>('a' + std::ceil(8 * full)));
      }
    }
    EXPECT_EQ(Unpacked(map.cells), plain);
  }
}

}  // namespace
}  // namespace tailors::internal::test
