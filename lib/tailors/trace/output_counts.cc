#include "tailors/trace/output_counts.h"

namespace tailors {
namespace {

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

bool OutputCounter::CountsExactly(const CountOptions& options, const WordRows& words,
                                  Count tile_pairs) const {
  if (options.method != Counting::kAuto) return options.method == Counting::kExact;
  if (multiplies_ + tile_pairs <= options.budget) return true;
  const Pattern& a = workload_.a();
  return words.packed() && tile_pairs <= options.budget &&
         words.Steps({a.indices(), a.nonzeros()}) + tile_pairs <= options.budget;
}

Estimate OutputCounter::Nonzeros(const CountOptions& options) const {
  if (workload_.b().dense()) return Estimate::Exact(DenseNonzeros(workload_));
  const bool surely_exact = options.method == Counting::kExact ||
                            (options.method == Counting::kAuto && multiplies_ <= options.budget);
  if (surely_exact && exact_nonzeros_ != kUnknown) return Estimate::Exact(exact_nonzeros_);

  const Index n = workload_.n();
  const WordRows words(workload_.b_by_k(), Axis(n, n, n), multiplies_);
  PerThread<RowProduct> products;
  const auto count = [&](Span rows) {
    return products.Local(workload_.a(), words).CountRows(rows);
  };
  if (!CountsExactly(options, words, 0)) {
    return Sampler().Total(
        [&](Index row) {
          return count({row, row + 1}).nonzeros;
        },
        {options.half_width, options.min_rows}, options.seed);
  }
  if (exact_nonzeros_ == kUnknown) exact_nonzeros_ = SumOverRows(workload_.a(), count).nonzeros;
  return Estimate::Exact(exact_nonzeros_);
}

Estimate OutputCounter::Spilled(const TiledProduct& tiled, const CountOptions& options) const {
  if (tiled.a_nest.k.outer_tiles() <= 1) return Estimate::Exact(0);
  if (workload_.b().dense()) return Estimate::Exact(DenseSpilled(tiled));

  const SpillIndex index(tiled, multiplies_);
  PerThread<SpillCounter> counters;
  const auto count = [&](Span rows) { return counters.Local(index).CountRows(rows); };
  if (!CountsExactly(options, index.b_words(), index.TilePairs())) {
    // Spills that are rare beside A's nonzeros hardly move any result.
    const double least_total = static_cast<double>(workload_.a().nonzeros()) / 10;
    return Sampler().Total(
        [&](Index row) {
          return count({row, row + 1}).spilled;
        },
        {options.half_width, options.min_rows, least_total}, options.seed);
  }
  index.BlocksBySlab();  // With all threads, before they each want it.
  const RowCounts counts = SumOverRows(workload_.a(), count);
  exact_nonzeros_ = counts.nonzeros;
  return Estimate::Exact(counts.spilled);
}

}  // namespace tailors
