#include "tailors/matrix/generate.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <vector>

#include "tailors/base/memory.h"
#include "tailors/base/parallel.h"
#include "tailors/base/random.h"

namespace tailors::internal {
namespace {

constexpr Count kBlockEntries = Count{1} << 16;

// Draws the entries that belong to items [first, last): rows, or R-MAT's draws.
using Drawer = std::function<void(Count first, Count last, Random&, std::vector<Entry>&)>;

Matrix DrawInBlocks(const Recipe& recipe, Count items, Storage storage, const Drawer& draw) {
  const Count block_items = CeilDiv(items, CeilDiv(recipe.nonzeros + 1, kBlockEntries));
  struct Block {
    Count first = 0;
    std::vector<Entry> entries;
  };
  std::vector<Block> blocks(PipelineSlots());
  Buffer<Entry> entries;
  entries.reserve(recipe.nonzeros + recipe.nonzeros / 8);
  Count next = 0;
  RunPipeline(
      blocks.size(),
      [&](size_t slot) {
        blocks[slot].first = std::exchange(next, next + block_items);
        return blocks[slot].first < items;
      },
      [&](size_t slot) {
        Block& block = blocks[slot];
        Random random(recipe.seed, block.first);
        block.entries.clear();
        draw(block.first, std::min(items, block.first + block_items), random, block.entries);
      },
      [&](size_t slot) {
        entries.insert(entries.end(), blocks[slot].entries.begin(), blocks[slot].entries.end());
      });
  return Matrix::FromEntries(static_cast<Index>(recipe.rows), static_cast<Index>(recipe.cols),
                             std::move(entries), storage);
}

// Each position of the band is a nonzero with the same chance; the gaps are geometric.
absl::StatusOr<Matrix> Band(const Recipe& recipe, Count bandwidth) {
  const auto columns = [&](Count row) {
    const Count diagonal = row * recipe.cols / recipe.rows;
    return std::pair(diagonal - std::min(diagonal, bandwidth),
                     std::min(recipe.cols, diagonal + bandwidth + 1));
  };
  Count positions = 0;
  for (Count row = 0; row < recipe.rows; ++row)
    positions += columns(row).second - columns(row).first;
  if (recipe.nonzeros > positions) {
    return WrongCall("a bandwidth of ", bandwidth, " holds only ", positions, " nonzeros");
  }
  const double log_miss = std::log1p(-Ratio(recipe.nonzeros, positions));
  return DrawInBlocks(recipe, recipe.nonzeros == 0 ? 0 : recipe.rows, Storage::kGeneral,
                      [&](Count first, Count last, Random& random, std::vector<Entry>& out) {
                        const auto gap = [&] {
                          const double misses = std::log1p(-random.Unit()) / log_miss;
                          return static_cast<Count>(std::min(misses, double{kMaxIndex}));
                        };
                        for (Count row = first; row < last; ++row) {
                          const auto [begin, end] = columns(row);
                          for (Count col = begin + gap(); col < end; col += gap() + 1) {
                            out.push_back({static_cast<Index>(row), static_cast<Index>(col)});
                          }
                        }
                      });
}

// One R-MAT draw from the enclosing power-of-two grid.
Entry RmatEntry(int row_bits, int col_bits, Random& random) {
  Entry entry{0, 0};
  for (int level = 0; level < std::max(row_bits, col_bits); ++level) {
    const uint64_t percent = random.Below(100);
    const Index lower = percent >= 76 ? 1 : 0;
    const Index right = lower ^ (percent >= 57 ? 1 : 0) ^ (percent >= 95 ? 1 : 0);
    if (level < row_bits) entry.row = entry.row * 2 + lower;
    if (level < col_bits) entry.col = entry.col * 2 + right;
  }
  return entry;
}

Matrix Rmat(const Recipe& recipe) {
  const auto row_bits = static_cast<int>(std::bit_width(recipe.rows - 1));
  const auto col_bits = static_cast<int>(std::bit_width(recipe.cols - 1));
  return DrawInBlocks(recipe, recipe.nonzeros, Storage::kGeneral,
                      [&](Count first, Count last, Random& random, std::vector<Entry>& out) {
                        while (out.size() < last - first) {
                          const Entry entry = RmatEntry(row_bits, col_bits, random);
                          if (entry.row < recipe.rows && entry.col < recipe.cols) {
                            out.push_back(entry);
                          }
                        }
                      });
}

// A town is a square of streets with consecutive vertex numbers. Towns differ in density.
absl::StatusOr<Matrix> Road(const Recipe& recipe) {
  if (recipe.rows != recipe.cols) return WrongCall("a road matrix is square");
  constexpr Count kTownSide = 32;
  constexpr double kLongRoadShare = 0.02;
  const double mean_edges = Ratio(recipe.nonzeros, 2 * recipe.rows);
  return DrawInBlocks(
      recipe, recipe.rows, Storage::kSymmetric,
      [&](Count first, Count last, Random& random, std::vector<Entry>& out) {
        for (Count from = first; from < last; ++from) {
          const double density =
              0.6 + 0.8 * Random(~recipe.seed, from / kTownSide / kTownSide).Unit();
          const auto edges = static_cast<Count>(mean_edges * density + random.Unit());
          const Count turn = random.Below(2);
          for (Count edge = 0; edge < edges; ++edge) {
            // East and south first, then on along the street to the south.
            const Count step = edge < 2 && edge == turn ? 1 : kTownSide + (edge < 2 ? 0 : edge - 1);
            const Count to =
                random.Unit() < kLongRoadShare ? random.Below(recipe.rows) : from + step;
            if (to < recipe.rows && to != from) {
              out.push_back({static_cast<Index>(from), static_cast<Index>(to)});
            }
          }
        }
      });
}

Recipe WithDefaults(Recipe recipe) {
  if (recipe.cols == 0) recipe.cols = recipe.rows;
  return recipe;
}

}  // namespace

Count UsualNonzeros(const Recipe& recipe) {
  return std::min(recipe.kind == "road" ? recipe.rows * 5 / 2 : recipe.rows * 8,
                  recipe.rows * (recipe.cols != 0 ? recipe.cols : recipe.rows) / 2);
}

absl::StatusOr<Matrix> Generate(const Recipe& given) {
  const Recipe recipe = WithDefaults(given);
  if (recipe.rows == 0 || std::max(recipe.rows, recipe.cols) > kMaxIndex) {
    return WrongCall("rows and columns must be from 1 to ", kMaxIndex);
  }
  if (recipe.nonzeros > recipe.rows * recipe.cols) {
    return WrongCall(recipe.nonzeros, " nonzeros do not fit in ", recipe.rows, " x ", recipe.cols);
  }
  const double bytes =
      16 * static_cast<double>(recipe.nonzeros) + 8 * static_cast<double>(recipe.rows);
  if (bytes > static_cast<double>(MemoryLimitBytes())) {
    return TooLarge("generating this matrix needs about ", FormatBytes(bytes), " of memory");
  }
  if (recipe.kind == "uniform") return Band(recipe, recipe.cols);
  if (recipe.kind == "banded") {
    return Band(recipe,
                recipe.bandwidth != 0 ? recipe.bandwidth : CeilDiv(recipe.nonzeros, recipe.rows));
  }
  if (recipe.kind == "rmat") return Rmat(recipe);
  if (recipe.kind == "road") return Road(recipe);
  return WrongCall("unknown kind ", Quoted(recipe.kind), "; use uniform, banded, rmat or road");
}

std::string Describe(const Recipe& recipe) {
  return absl::StrCat("synthetic ", recipe.kind, ", ", recipe.rows, " x ",
                      WithDefaults(recipe).cols, ", seed ", recipe.seed);
}

}  // namespace tailors::internal
