#include "tailors/trace/output_counts.h"

#include "tailors/trace/spill_counter.h"
#include "tailors/trace/spill_sampler.h"

namespace tailors::internal {
namespace {

// The pairs of nonempty PE tiles that share a k slab.
Count TilePairs(const TiledProduct& tiled) {
  const Pattern& a = tiled.a_tiles.grid;
  const Pattern& b = tiled.b_tiles.grid;
  std::vector<Index> b_tiles(b.cols());
  for (const Index slab : b.Rows(0, b.rows())) ++b_tiles[slab];
  Count pairs = 0;
  for (const Index slab : a.Rows(0, a.rows())) pairs += b_tiles[slab];
  return pairs;
}

// Sums count(rows) over runs of A's rows, in parallel.
RowCounts SumOverRows(const Pattern& a, absl::FunctionRef<RowCounts(Span)> count) {
  // Many runs, since the work of a row is far from even.
  const std::vector<Index> cuts = a.CutRows(std::max<Count>(2048, (a.nonzeros() + a.rows()) / 512));
  std::atomic<Count> nonzeros = 0;
  std::atomic<Count> spilled = 0;
  ParallelFor(cuts.size() - 1, [&](size_t piece) {
    const RowCounts counts = count({cuts[piece], cuts[piece + 1]});
    nonzeros += counts.nonzeros;
    spilled += counts.spilled;
  });
  return {nonzeros, spilled};
}

// With a dense B, a nonempty row of A makes a full row of Z at its first nonzero, and every block
// is active wherever its row of A's tiles has one.
Count DenseNonzeros(const Workload& workload) {
  return Count{workload.a().NonemptyRows(0, workload.m())} * workload.n();
}

Count DenseSpilled(const TiledProduct& tiled) {
  const Nest& nest = tiled.a_nest;
  Count spilled_rows = 0;
  std::vector<Index> slabs;
  for (Index block_row = 0; block_row < nest.rows.tiles(); ++block_row) {
    slabs.clear();
    for (const Index slab : tiled.a_tiles.grid.Row(block_row))
      slabs.push_back(nest.k.ParentOf(slab));
    slabs.erase(std::unique(slabs.begin(), slabs.end()), slabs.end());
    const Span rows = nest.rows.SpanOf(block_row);
    for (Index row = rows.begin; row < rows.end; ++row) {
      const std::span<const Index> columns = tiled.workload.a().Row(row);
      if (columns.empty()) continue;
      spilled_rows += static_cast<Count>(
          slabs.end() - std::upper_bound(slabs.begin(), slabs.end(), nest.k.OuterOf(columns[0])));
    }
  }
  return spilled_rows * tiled.workload.n();
}

}  // namespace

OutputCounter::OutputCounter(const Workload& workload)
    : workload_(workload), multiplies_(workload.Multiplies()) {}

const RowSampler& OutputCounter::Sampler() const {
  return sampler_.Get([this] { return RowSampler(workload_); });
}

const WordRows& OutputCounter::Words() const {
  const Index n = workload_.n();
  return words_.Get([&] { return WordRows(workload_.b_by_k(), Axis(n, n, n), multiplies_); });
}

// `words` is called only if packing can decide it.
bool OutputCounter::CountsExactly(const CountOptions& options,
                                  absl::FunctionRef<const WordRows&()> words,
                                  Count tile_pairs) const {
  if (options.method != Counting::kAuto) return options.method == Counting::kExact;
  if (multiplies_ + tile_pairs <= options.budget) return true;
  if (multiplies_ / 64 + tile_pairs > options.budget || workload_.a().nonzeros() > options.budget)
    return false;
  if (tile_pairs == 0 && aligned_steps_ != kUnknown) return aligned_steps_ <= options.budget;
  const WordRows& rows = words();
  const Pattern& a = workload_.a();
  const Count steps =
      !rows.packed() ? multiplies_ : SumOverRows(a, [&](Span span) {
                                       return RowCounts{rows.Steps(a.Rows(span.begin, span.end))};
                                     }).nonzeros;
  if (rows.aligned) aligned_steps_ = steps;
  return steps + tile_pairs <= options.budget;
}

Estimate OutputCounter::Nonzeros(const CountOptions& options) const {
  if (workload_.b().dense()) return Estimate::Exact(DenseNonzeros(workload_));
  const bool exact = CountsExactly(
      options, [this]() -> const WordRows& { return Words(); }, 0);
  if (exact && exact_nonzeros_ != kUnknown) return Estimate::Exact(exact_nonzeros_);

  const WordRows& words = Words();
  PerThread<RowProduct> products;
  const auto count = [&](Span rows) {
    return products.Local(workload_.a(), words).CountRows(rows);
  };
  if (exact) return Estimate::Exact(exact_nonzeros_ = SumOverRows(workload_.a(), count).nonzeros);
  return Sampler().Total(
      [&](Index row, Random /*random*/) {
        return RowSampler::Measure{static_cast<double>(count({row, row + 1}).nonzeros)};
      },
      [](Index /*row*/) { return Count{1}; }, {options.half_width, options.min_rows}, options.seed);
}

Estimate OutputCounter::Spilled(const TiledProduct& tiled, const CountOptions& options) const {
  const Count tile_pairs = tiled.a_nest.k.outer_tiles() <= 1 ? 0 : TilePairs(tiled);
  if (tile_pairs == 0) return Estimate::Exact(0);
  if (workload_.b().dense()) return Estimate::Exact(DenseSpilled(tiled));

  std::optional<WordRows> by_block;
  const auto block_words = [&]() -> const WordRows& {
    return by_block ? *by_block
                    : by_block.emplace(workload_.b_by_k(), tiled.b_nest.rows, multiplies_);
  };
  if (CountsExactly(options, block_words, tile_pairs)) {
    const WordRows& words = block_words();
    const Pattern blocks_by_slab = Transpose(tiled.b_tiles.grid);
    PerThread<SpillCounter> counters;
    const RowCounts counts = SumOverRows(workload_.a(), [&](Span rows) {
      return counters.Local(tiled, words, blocks_by_slab).CountRows(rows);
    });
    exact_nonzeros_ = counts.nonzeros;
    return Estimate::Exact(counts.spilled);
  }
  by_block.reset();
  const WordRows& words = Words();
  PerThread<SpillSampler> samplers;
  const double effort = Ratio(options.min_rows, Precision().min_rows);
  // Spills that are rare beside A's nonzeros hardly move any result.
  const double least_total = static_cast<double>(workload_.a().nonzeros()) / 10;
  return Sampler().Total(
      [&](Index row, Random random) {
        return samplers.Local(tiled, words, effort).Spills(row, random);
      },
      // An output can spill only in the slabs where its row of blocks has a tile.
      [&](Index row) { return tiled.a_tiles.grid.Row(tiled.a_nest.rows.TileOf(row)).size(); },
      {options.half_width, options.min_rows, least_total}, options.seed);
}

}  // namespace tailors::internal
