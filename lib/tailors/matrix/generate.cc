// Generates synthetic matrices.
//
// Each kind is a function that draws the nonzeros of a range of rows or, for R-MAT, a range of its
// draws. DrawInBlocks() runs those ranges in parallel. Each range has a random stream of its own,
// and its size depends only on the recipe, so the matrix is the same at any thread count.

#include "tailors/matrix/generate.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "tailors/base/memory.h"
#include "tailors/base/parallel.h"
#include "tailors/base/random.h"
#include "tailors/base/typed_text.h"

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

// Each position within `bandwidth` of the diagonal is a nonzero with the same chance. The gaps
// between nonzeros are then geometrically distributed, so they are drawn directly, and zeros take
// no draws.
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
            // The first two edges go east and south, in a random order. Further edges go to the
            // following vertices of the street to the south.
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

// Draws which blocks are there, as a uniform matrix, and fills them.
absl::StatusOr<Matrix> Blocks(const Recipe& recipe) {
  if (recipe.block_rows == 0 || recipe.block_cols == 0 || recipe.block_rows > recipe.rows ||
      recipe.block_cols > recipe.cols)
    return WrongCall("a block of ", recipe.block_rows, " x ", recipe.block_cols,
                     " does not fit in the matrix");
  Recipe coarse = recipe;
  coarse.rows = CeilDiv(recipe.rows, recipe.block_rows);
  coarse.cols = CeilDiv(recipe.cols, recipe.block_cols);
  coarse.nonzeros = NonzerosAt(Ratio(recipe.nonzeros, recipe.rows * recipe.cols), coarse);
  TAILORS_ASSIGN_OR_RETURN(const Matrix blocks, Band(coarse, coarse.cols));
  const Pattern& drawn = blocks.ByRows();
  return DrawInBlocks(
      recipe, recipe.rows, Storage::kGeneral,
      [&](Count first, Count last, Random& /*random*/, std::vector<Entry>& out) {
        for (Count row = first; row < last; ++row) {
          for (const Index block : drawn.Row(static_cast<Index>(row / recipe.block_rows))) {
            const Count begin = block * recipe.block_cols;
            for (Count col = begin; col < std::min(recipe.cols, begin + recipe.block_cols); ++col)
              out.push_back({static_cast<Index>(row), static_cast<Index>(col)});
          }
        }
      });
}

// The N and M of a kind such as "2:4"; or nothing.
std::optional<std::pair<Count, Count>> NOfM(absl::string_view kind) {
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(kind, absl::MaxSplits(':', 1));
  const Count kept = ParseCount(parts.first, kUsualKilo).value_or(0);
  const Count run = ParseCount(parts.second, kUsualKilo).value_or(0);
  if (kept == 0 || kept > run || run > kMaxIndex) return std::nullopt;
  return std::pair(kept, run);
}

// An N:M matrix. Floyd's algorithm picks `kept` of every `run` positions of a row, with one draw
// for each pick. A row's last group of positions may be cut short, and may then have fewer
// nonzeros.
Matrix Structured(const Recipe& recipe, Count kept, Count run) {
  return DrawInBlocks(
      recipe, recipe.rows, Storage::kGeneral,
      [&](Count first, Count last, Random& random, std::vector<Entry>& out) {
        absl::flat_hash_set<Count> taken;
        for (Count row = first; row < last; ++row) {
          for (Count begin = 0; begin < recipe.cols; begin += run) {
            taken.clear();
            for (Count top = run - kept; top < run; ++top) {
              const Count drawn = random.Below(top + 1);
              const Count place = taken.contains(drawn) ? top : drawn;
              taken.insert(place);
              if (begin + place < recipe.cols)
                out.push_back({static_cast<Index>(row), static_cast<Index>(begin + place)});
            }
          }
        }
      });
}

Recipe WithDefaults(Recipe recipe) {
  if (recipe.cols == 0) recipe.cols = recipe.rows;
  if (const auto share = NOfM(recipe.kind))
    recipe.nonzeros = NonzerosAt(Ratio(share->first, share->second), recipe);
  return recipe;
}

}  // namespace

Count UsualNonzeros(const Recipe& recipe) {
  return std::min(recipe.kind == "road" ? recipe.rows * 5 / 2 : recipe.rows * 8,
                  recipe.rows * (recipe.cols != 0 ? recipe.cols : recipe.rows) / 2);
}

Count NonzerosAt(double density, const Recipe& recipe) {
  const Count positions =
      Saturated(Wide{recipe.rows} * (recipe.cols != 0 ? recipe.cols : recipe.rows));
  return density >= 1 ? positions
                      : static_cast<Count>(std::round(density * static_cast<double>(positions)));
}

absl::StatusOr<Recipe> WithOptions(Recipe recipe, const RecipeOptions& options,
                                   std::vector<std::string>& warnings) {
  absl::AsciiStrToLower(&recipe.kind);
  if (options.nonzeros && options.density) return WrongCall("give nonzeros or density, not both");
  if (options.density && !(*options.density >= 0 && *options.density <= 1))
    return WrongCall("the density must be from 0 to 1, such as 0.1 or 10%");
  recipe.nonzeros = options.density ? NonzerosAt(*options.density, recipe)
                                    : options.nonzeros.value_or(UsualNonzeros(recipe));
  recipe.bandwidth = options.bandwidth.value_or(0);
  if (!options.block.empty()) {
    const std::vector<std::string> sides = absl::StrSplit(options.block, absl::ByAnyChar("xX,"));
    recipe.block_rows = ParseCount(sides[0], kUsualKilo).value_or(0);
    recipe.block_cols = ParseCount(sides.back(), kUsualKilo).value_or(0);
    if (sides.size() > 2 || recipe.block_rows == 0 || recipe.block_cols == 0)
      return WrongCall("the block ", Quoted(options.block),
                       " is not ROWSxCOLUMNS, such as 4x4 or 1x16");
  }
  if (options.bandwidth && recipe.kind != "banded")
    warnings.emplace_back("bandwidth has no effect: it is for the kind banded");
  if (!options.block.empty() && recipe.kind != "block")
    warnings.emplace_back("block has no effect: it is for the kind block");
  if ((options.nonzeros || options.density) && NOfM(recipe.kind))
    warnings.push_back(absl::StrCat(options.density ? "density" : "nonzeros",
                                    " has no effect: ", recipe.kind, " fixes it"));
  return recipe;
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
  if (recipe.kind == "block") return Blocks(recipe);
  if (const auto share = NOfM(recipe.kind)) {
    if (share->second > recipe.cols)
      return WrongCall(recipe.kind, " needs at least ", share->second, " columns");
    return Structured(recipe, share->first, share->second);
  }
  return WrongCall("unknown kind ", Quoted(recipe.kind),
                   "; use uniform, banded, rmat, road, block, or N:M such as 2:4");
}

std::optional<std::string> ShortfallOf(const Matrix& matrix, const Recipe& recipe,
                                       const RecipeOptions& options) {
  if ((!options.nonzeros && !options.density) || NOfM(recipe.kind) ||
      4 * matrix.nonzeros() >= 3 * recipe.nonzeros)
    return std::nullopt;
  return absl::StrCat("the matrix has only ", matrix.nonzeros(), " nonzeros, where about ",
                      recipe.nonzeros, " were asked for");
}

std::string Describe(const Recipe& recipe) {
  return absl::StrCat(
      "synthetic ", recipe.kind,
      recipe.kind == "block" ? absl::StrCat(" ", recipe.block_rows, "x", recipe.block_cols) : "",
      ", ", recipe.rows, " x ", WithDefaults(recipe).cols, ", seed ", recipe.seed);
}

}  // namespace tailors::internal
