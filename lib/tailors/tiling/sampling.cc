#include "tailors/tiling/sampling.h"

#include <numeric>

#include "tailors/base/parallel.h"
#include "tailors/base/shuffle.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal {
namespace {

// y is converted to a whole number of billionths, so that rounding in floating point cannot put a
// result off by one: ⌈3 / 0.1⌉ must be 30, and ⌊0.29 · 100⌋ must be 29.
constexpr Count kBillion = 1'000'000'000;
Count Billionths(double y) { return static_cast<Count>(std::llround(y * kBillion)); }

// Draws from a list of all the nonempty tiles, which takes a pass over the operand.
std::vector<Count> DrawFromAList(const Pattern& operand, const Nest& nest, Count count,
                                 Random random, Tax& tax) {
  const TileSet tiles = ExtractTiles(operand, nest, Detail::kOccupancy);
  tax.tiles += tiles.size();
  if (count >= tiles.size()) return {tiles.occupancy.begin(), tiles.occupancy.end()};
  Shuffle places(tiles.size(), random);
  std::vector<Count> samples(count);
  for (Count& sample : samples) sample = tiles.occupancy[places.Next()];
  tax.nonzeros += operand.nonzeros() - std::reduce(samples.begin(), samples.end());
  return samples;
}

// Samples nonempty tiles by rejection. It draws positions in the grid of all tiles without
// replacement, measures them, and keeps the nonempty ones, until it has `count` or the grid is used
// up. If nearly all positions prove empty, it turns to DrawFromAList().
std::vector<Count> Draw(const Pattern& operand, const Nest& nest, Count count, Random random,
                        Tax& tax) {
  const Index slabs = nest.k.tiles();
  Shuffle cells(Count{nest.rows.tiles()} * slabs, random);
  // The tiles for one parallel task. Measuring a tile may read all the nonzeros in its rows, and a
  // task gets about 2¹⁶ of those. Full-width tiles are measured from two row offsets, so one task
  // does them all.
  const Count grain =
      slabs == 1 ? count : CeilDiv(Count{nest.rows.tiles()} << 16, operand.nonzeros() + 1);
  const Count most_empty = std::max(Count{1} << 20, operand.nonzeros());
  std::vector<Count> samples;
  for (Count drawn = 0; samples.size() < count && cells.left() > 0;) {
    if (drawn - samples.size() > most_empty)
      return DrawFromAList(operand, nest, count, random, tax);
    std::vector<Count> batch(std::min({count - samples.size(), cells.left(), most_empty}));
    for (Count& cell : batch) cell = cells.Next();
    ParallelRanges(batch.size(), grain, [&](size_t first, size_t last) {
      for (Count& cell : std::span(batch).subspan(first, last - first)) {
        cell = CountBox(operand, nest.BoxOf(static_cast<Index>(cell / slabs),
                                            static_cast<Index>(cell % slabs)));
      }
    });
    drawn += batch.size();
    tax.tiles += batch.size();
    std::remove_copy(batch.begin(), batch.end(), std::back_inserter(samples), 0);
  }
  return samples;
}

}  // namespace

Count SampleSize(const TilerOptions& options) {
  const Count y = Billionths(options.y);
  if (y == 0 || options.k >= kBillion) return TilerOptions::kAllTiles;
  return CeilDiv(options.k * kBillion, y);
}

std::vector<Count> SampleTiles(const TileRequest& request, Shape shape, Count count, Random random,
                               Tax& tax) {
  const Pattern& operand = *request.operand;
  const Nest nest = NestOf(operand, request.bound, shape);
  // If every tile would be drawn, one pass over the operand is quicker than measuring each.
  const bool takes_all = nest.k.tiles() > 1 && count >= Count{nest.rows.tiles()} * nest.k.tiles();
  std::vector<Count> samples =
      (takes_all ? DrawFromAList : Draw)(operand, nest, count, random, tax);
  for (const Count occupancy : samples) tax += {0, occupancy};
  std::sort(samples.begin(), samples.end(), std::greater<>());
  return samples;
}

Count UpperQuantile(std::span<const Count> falling, double y) {
  const auto index = static_cast<Count>(Wide{Billionths(y)} * falling.size() / kBillion);
  return falling[std::min<Count>(falling.size() - 1, index)];
}

}  // namespace tailors::internal
