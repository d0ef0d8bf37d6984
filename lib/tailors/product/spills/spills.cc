// Counts the spills of a tiled product by the cheapest method that applies:
//
// 1. If K is not split at the GLB, or no PE tiles pair up, nothing spills.
// 2. With a dense B, the spills follow from A and its tiles alone (LaterSlabsOfRows).
// 3. Where the shortcuts of FreshOutputs spare most of the product, SpillCounter uses them.
// 4. If an exact count is over the budget, the spills are estimated from a sample of rows
//    (SpillSampler) or of single outputs (LaterSlabs), unless the sample would cost even more.
// 5. Otherwise the whole symbolic product is walked, by SpillsOfSingleRows() if A's tiles are one
//    row high and suit it, and by SpillCounter if not.

#include "tailors/product/spills/spills.h"

#include "tailors/product/spills/block_bits.h"
#include "tailors/product/spills/single_rows.h"
#include "tailors/product/spills/spill_counter.h"
#include "tailors/product/spills/spill_sampler.h"

namespace tailors::internal {
namespace {

Count PeTilePairs(const TiledProduct& tiled) {
  if (tiled.tile_pairs) return *tiled.tile_pairs;
  const Pattern& b = tiled.b_tiles.grid;
  std::vector<Index> b_tiles(b.cols());
  for (const Index slab : b.Rows(0, b.rows())) ++b_tiles[slab];
  Count pairs = 0;
  tiled.ForEachRowOfA([&](std::span<const Index> slabs) {
    for (const Index slab : slabs) pairs += b_tiles[slab];
  });
  return pairs;
}

// For each nonempty row of A, counts the GLB slabs after that of its first nonzero in which its row
// of blocks has a tile of A, and returns the sum.
//
// A row's count is the number of spills of any output that the row's first nonzero reaches,
// provided that B has a tile for that output wherever A has one. Both hold for every output if B is
// dense, and for the outputs on the diagonal of A·Aᵀ.
Count LaterSlabsOfRows(const TiledProduct& tiled) {
  const Nest& nest = tiled.a_nest;
  std::atomic<Count> total = 0;
  const Index block_rows = nest.rows.tiles();
  ParallelRanges(block_rows, 1 + block_rows / 64, [&](size_t first, size_t last) {
    Count sum = 0;
    // For each GLB slab in which the row of blocks has a tile: its rank among those, from 1.
    Buffer<Index> up_to(nest.k.outer_tiles());
    std::vector<Index> scratch;
    for (auto block_row = static_cast<Index>(first); block_row < last; ++block_row) {
      Index slabs = 0;
      Index previous = kMaxIndex;
      for (const Index slab : tiled.SlabsOfA(block_row, scratch)) {
        const Index parent = nest.k.ParentOf(slab);
        slabs += static_cast<Index>(std::exchange(previous, parent) != parent);
        up_to[parent] = slabs;
      }
      const Span rows = nest.rows.SpanOf(block_row);
      for (Index row = rows.begin; row < rows.end; ++row) {
        const std::span<const Index> columns = tiled.workload.a().Row(row);
        if (!columns.empty()) sum += slabs - up_to[nest.k.OuterOf(columns[0])];
      }
    }
    total += sum;
  });
  return total;
}

// Whether the spills are symmetric about the diagonal: B is Aᵀ, and both are tiled alike.
bool IsMirrored(const TiledProduct& tiled) {
  return tiled.workload.gram() && tiled.a_nest == tiled.b_nest;
}

// The grid of B's PE tiles, in the two forms that SpillCounter reads.
struct BlocksBySlab {
  // The bitmaps only save time, so they are left out if they would have more words than B has
  // tiles.
  explicit BlocksBySlab(const Pattern& grid)
      : lists(Transpose(grid)),
        bits(WordsOfBlockBits(grid) <= grid.nonzeros() ? BlockBitsBySlab(grid)
                                                       : Buffer<uint64_t>()) {}

  Pattern lists;
  Buffer<uint64_t> bits;
};

// Counts the spills of every row. With `with_nonzeros`, it also counts Z's nonzeros for `counter`.
Count SpilledExactly(const OutputCounter& counter, const TiledProduct& tiled,
                     const WordRows& words_by_block, bool with_nonzeros) {
  const BlocksBySlab blocks(tiled.b_tiles.grid);
  const Reach reach = IsMirrored(tiled) ? Reach::kMirrored : Reach::kWholeRow;
  PerThread<SpillCounter> counters;
  const RowCounts counts = SumOverRows(tiled.workload.a(), [&](Span rows) {
    return counters.Local(tiled, words_by_block, blocks.lists, blocks.bits, reach)
        .CountRows(rows, with_nonzeros);
  });
  if (with_nonzeros) counter.RememberNonzeros(counts.nonzeros);
  return counts.spilled;
}

// Like SpilledExactly(), with the shortcuts of `plan`. Returns nothing if the plan passes its limit
// of steps.
std::optional<Count> SpilledBy(const FreshPlan& plan, const OutputCounter& counter,
                               const TiledProduct& tiled, bool with_nonzeros) {
  const BlocksBySlab blocks(tiled.b_tiles.grid);
  PerThread<SpillCounter> counters;
  const RowCounts counts = SumOverRows(tiled.workload.a(), [&](Span rows) {
    return counters.Local(tiled, plan, blocks.lists, blocks.bits).CountRows(rows, with_nonzeros);
  });
  if (plan.PassedItsLimit()) return std::nullopt;
  if (with_nonzeros) counter.RememberNonzeros(counts.nonzeros);
  return counts.spilled;
}

// What filling all of SpillCounter's tables costs: a step for each block of each table, and one for
// each pair of tiles that is marked.
double StepsOfTables(const TiledProduct& tiled, const Pattern& b_grid) {
  const Axis& k = tiled.a_nest.k;
  std::vector<Index> b_tiles(b_grid.cols());
  for (const Index slab : b_grid.Rows(0, b_grid.rows())) ++b_tiles[slab];
  double steps = 0;
  std::vector<Index> previous;
  tiled.ForEachRowOfA([&](std::span<const Index> slabs) {
    if (std::ranges::equal(slabs, previous)) return;
    previous.assign(slabs.begin(), slabs.end());
    if (slabs.empty() || k.ParentOf(slabs.front()) == k.ParentOf(slabs.back())) return;
    steps += b_grid.rows();
    for (const Index slab : slabs) steps += b_tiles[slab];
  });
  return steps;
}

// The exact spills, if the shortcuts of FreshOutputs suit the matrix and keep within the budget.
std::optional<Count> SpilledByShortcuts(const OutputCounter& counter, const TiledProduct& tiled,
                                        const CountOptions& options, bool in_budget) {
  if (options.method == Counting::kSampled) return std::nullopt;
  // Where B has a tile in every slab of every block, all the blocks of a row spill alike, and can
  // be taken as one.
  const Pattern& grid = tiled.b_tiles.grid;
  const bool alike = grid.nonzeros() == Count{grid.rows()} * grid.cols();

  Nest b_nest = tiled.b_nest;
  TileSet one_block;
  if (alike) {
    b_nest.rows = Axis(b_nest.rows.size(), kMaxIndex, kMaxIndex);
    TileSetBuilder tiles(1, grid.cols(), grid.cols());
    for (Index slab = 0; slab < grid.cols(); ++slab) tiles.Add(0, slab, {});
    one_block = std::move(tiles).Finish();
  }
  FreshPlan plan(counter, tiled.a_nest.k.Outer(), b_nest.rows);
  // With so few multiplies, laying out B's rows by block would take longer than they do.
  const bool few_multiplies = in_budget && 8 * counter.multiplies() < tiled.workload.n();
  if (!few_multiplies && !(alike && in_budget && plan.SpareRowsWithoutRepeats())) {
    const std::optional<double> share = plan.ShareOfStepsLeft();
    if (!share) return std::nullopt;
    // The shortcuts still have to fill each table, and to report the hub's outputs for each block.
    // They are used only if that costs far less than the plain product.
    constexpr double kLeastSaving = 8;
    const double reports = StepsOfTables(tiled, alike ? one_block.grid : grid);
    const auto steps = static_cast<double>(counter.Steps());
    if (kLeastSaving * reports > steps) return std::nullopt;
    if (!in_budget) {
      if (*share * steps + reports > static_cast<double>(options.budget)) return std::nullopt;
      plan.LimitSteps(options.budget);
    }
  }
  return SpilledBy(
      plan, counter,
      {tiled.workload, tiled.a_nest, b_nest, tiled.a_tiles, alike ? one_block : tiled.b_tiles},
      in_budget && !counter.KnowsNonzeros());
}

// Writes how often each of `outputs` spills, and returns the cost: a MultiplySample::Weigher.
Count WeighBySpills(LaterSlabs& later, std::span<const DrawnOutput> outputs,
                    std::span<double> spills) {
  constexpr size_t kAhead = 4;
  const Count steps_before = later.steps();
  for (size_t i = 0; i < outputs.size(); ++i) {
    if (i + kAhead < outputs.size())
      later.Prefetch(outputs[i + kAhead].k, outputs[i + kAhead].column);
    spills[i] =
        static_cast<double>(later.SpillsOf(outputs[i].row, outputs[i].k, outputs[i].column));
  }
  return later.steps() - steps_before;
}

// Estimates the spills. Returns nothing if `worth` finds the sample too costly.
std::optional<Estimate> SpilledInASample(const OutputCounter& counter, const TiledProduct& tiled,
                                         const CountOptions& options, MultiplySample::Worth worth) {
  const WordRows& words = counter.Words();
  const auto bitmaps = std::make_shared<const SlabBitmaps>(tiled);
  PerThread<LaterSlabs> later;
  PerThread<SpillSampler> samplers;
  PerThread<std::vector<Index>> scratch;
  const double effort = Ratio(options.min_rows, Precision().min_rows);
  // What SpillSampler costs for each union step of a row. It multiplies the row twice, and spends
  // about as much again on finding the spills of its outputs.
  constexpr double kStepsPerWord = 5;
  // These draws are costly, so the sample is smaller than kSampleMargin would make it.
  constexpr double kMargin = 0.85;
  // The diagonal of A·Aᵀ is counted exactly, and left out of the sample. In a scattered matrix its
  // few outputs have half of all spills, and would cause nearly all of the sample's variance.
  const bool mirrored = IsMirrored(tiled);
  const Count diagonal = mirrored ? LaterSlabsOfRows(tiled) : 0;
  Precision precision = PrecisionOfSpills(tiled.workload, options);
  precision.counted = static_cast<double>(diagonal);
  const std::optional<Estimate> rest = counter.SumOverOutputs(
      {.weigh =
           [&](std::span<const DrawnOutput> outputs, std::span<double> spills) {
             return WeighBySpills(later.Local(tiled, *bitmaps, mirrored), outputs, spills);
           },
       .measure_row =
           [&](Index row, Random random) {
             return samplers.Local(tiled, words, effort, bitmaps, mirrored).Spills(row, random);
           },
       // An output can spill only in the slabs where its row of blocks has a tile.
       .factor =
           [&](Index row) {
             return tiled.SlabsOfA(tiled.a_nest.rows.TileOf(row), scratch.Local()).size();
           },
       .price = {effort * SpillSampler::kFreeSteps, kStepsPerWord * counter.StepsPerMultiply()},
       .margin = kMargin,
       .worth = worth},
      precision, options.seed);
  return rest ? std::optional(Estimate::Exact(diagonal) + *rest) : std::nullopt;
}

}  // namespace

Estimate CountSpills(const OutputCounter& counter, const TiledProduct& tiled,
                     const CountOptions& options) {
  const Count tile_pairs = tiled.a_nest.k.outer_tiles() <= 1 ? 0 : PeTilePairs(tiled);
  if (tile_pairs == 0) return Estimate::Exact(0);
  if (tiled.workload.b().dense())
    return Estimate::Exact(Saturated(Wide{LaterSlabsOfRows(tiled)} * tiled.workload.n()));

  // B's rows laid out by this tiling's blocks. Building them is costly, so it is done only on
  // demand.
  std::optional<WordRows> by_block;
  const auto block_words = [&]() -> const WordRows& {
    return by_block
               ? *by_block
               : by_block.emplace(tiled.workload.b_by_k(), tiled.b_nest.rows, counter.multiplies());
  };
  // Where very few outputs spill, as in a matrix with one full column, a precise enough sample can
  // cost more than the exact count. So a costly sample is refused if the exact count would fit in a
  // budget of the same size.
  const auto worth_sampling = [&](double steps) {
    constexpr double kMostSteps = 0x1p62;
    const CountOptions as_costly{options.method, static_cast<Count>(std::min(steps, kMostSteps))};
    return steps <= kAffordableSteps || !counter.CountsExactly(as_costly, block_words, tile_pairs);
  };
  const bool in_budget = counter.CountsExactly(options, block_words, tile_pairs);
  if (const auto spilled = SpilledByShortcuts(counter, tiled, options, in_budget))
    return Estimate::Exact(*spilled);
  if (!in_budget) {
    by_block.reset();
    if (const auto sampled = SpilledInASample(counter, tiled, options, worth_sampling))
      return *sampled;
  }
  if (SuitsSingleRows(tiled, counter.multiplies(), tile_pairs))
    return Estimate::Exact(SpillsOfSingleRows(tiled));
  return Estimate::Exact(
      SpilledExactly(counter, tiled, block_words(), in_budget && !counter.KnowsNonzeros()));
}

}  // namespace tailors::internal
