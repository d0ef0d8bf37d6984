// The work of each pair of GLB tiles, where the tiles are runs of nonzeros.
//
// Runs span all of K, so every run of A meets every run of B, and nothing spills. The steps are
// found for each pair of PE runs, and added to the pair of GLB runs that holds them. The outputs
// come from a symbolic product. A row that is cut between runs counts its outputs in the GLB run
// that has its last nonzero.
#include "tailors/dataflow/inner/intersections/tile_pairs.h"

#include <mutex>

#include "tailors/base/parallel.h"
#include "tailors/dataflow/inner/intersections/tile_fibers.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal::inner {
namespace {

// The index of each run's first nonzero in the operand, followed by the end of the last run.
std::vector<Count> StartsOf(const LevelTrace& level) {
  std::vector<Count> starts = {0};
  for (const uint32_t occupancy : level.tiles.occupancy)
    starts.push_back(starts.back() + occupancy);
  return starts;
}

// For each GLB run, the range of rows whose last nonzero is in that run. A range may also include
// empty rows.
std::vector<Span> RowsEndingIn(const Pattern& operand, const LevelTrace& glb) {
  std::vector<Span> rows;
  const std::vector<Count> starts = StartsOf(glb);
  for (size_t run = 1; run < starts.size(); ++run) {
    rows.push_back({rows.empty() ? 0 : rows.back().end,
                    run + 1 < starts.size() ? operand.RowAt(starts[run]) : operand.rows()});
  }
  return rows;
}

// The work of every pair of a GLB run of A and a GLB run of B.
class PairTable {
 public:
  PairTable(const OperandTrace& a, const OperandTrace& b) : b_runs_(b.glb.tiles.size()) {
    for (Count a_run = 0; a_run < a.glb.tiles.size(); ++a_run) {
      for (Count b_run = 0; b_run < b_runs_; ++b_run) pairs_.push_back({a_run, b_run});
    }
  }

  // Calls fill(parts), with a part for each of B's runs, and adds those to the pairs of `a_run`.
  // It may be called from several threads.
  void Add(Count a_run, absl::FunctionRef<void(std::span<TilePair>)> fill) {
    std::vector<TilePair> parts(b_runs_);
    fill(parts);
    const std::lock_guard lock(mutex_);
    for (Count b_run = 0; b_run < b_runs_; ++b_run)
      AddPart(parts[b_run], pairs_[a_run * b_runs_ + b_run]);
  }

  std::vector<TilePair> Finish() && { return std::move(pairs_); }

 private:
  Count b_runs_;
  std::mutex mutex_;
  std::vector<TilePair> pairs_;
};

void AddSkipAheadSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                       StepSample sample, PairTable& table) {
  const TileFibers a_fibers(workload.a(), a);
  const TileFibers b_fibers(workload.b(), b);
  const double draws_per_weight = sample.DrawsPerWeight(WeightOfAllPairs(a_fibers, b_fibers));
  ParallelFor(a.rows.tiles(), [&](size_t a_run) {
    const WeighedFibers a_rows = a_fibers.Of(a_run);
    table.Add(a.rows.parent[a_run], [&](std::span<TilePair> parts) {
      Random random(sample.seed, a_run);
      for (Index b_run = 0; b_run < b.rows.tiles(); ++b_run) {
        AddBlock(StepsOfFiberPairs(a_rows, b_fibers.Of(b_run), draws_per_weight, random),
                 parts[b.rows.parent[b_run]]);
      }
    });
  });
}

// The steps for a dense B, which are the multiplies. B's nonzeros are numbered n × K + k, and each
// nonzero of A multiplies all those in a run of B that have the same k.
void AddIndexedSteps(const Workload& workload, const OperandTrace& a, const OperandTrace& b,
                     PairTable& table) {
  const std::vector<Count> a_starts = StartsOf(a.pe);
  const std::vector<Count> b_starts = StartsOf(b.pe);
  ParallelFor(a.rows.tiles(), [&](size_t a_run) {
    std::vector<Index> ks(workload.a().indices() + a_starts[a_run],
                          workload.a().indices() + a_starts[a_run + 1]);
    std::sort(ks.begin(), ks.end());
    // The multiplies of this run of A with the first `position` nonzeros of B.
    const auto multiplies_before = [&](Count position) {
      const auto in_last_row = std::lower_bound(ks.begin(), ks.end(), position % workload.k());
      return position / workload.k() * ks.size() + static_cast<Count>(in_last_row - ks.begin());
    };
    table.Add(a.rows.parent[a_run], [&](std::span<TilePair> parts) {
      Count before = 0;
      for (Index b_run = 0; b_run < b.rows.tiles(); ++b_run) {
        const Count after = multiplies_before(b_starts[b_run + 1]);
        AddBlock(after - std::exchange(before, after), parts[b.rows.parent[b_run]]);
      }
    });
  });
}

void AddDenseOutputs(const Workload& workload, std::span<const Span> a_rows,
                     std::span<const Span> b_rows, PairTable& table) {
  for (Count a_run = 0; a_run < a_rows.size(); ++a_run) {
    const Count rows = workload.a().NonemptyRows(a_rows[a_run].begin, a_rows[a_run].end);
    table.Add(a_run, [&](std::span<TilePair> parts) {
      for (size_t b_run = 0; b_run < parts.size(); ++b_run)
        parts[b_run].new_outputs = rows * b_rows[b_run].size();
    });
  }
}

// Returns B as K × N, with its nonempty columns renumbered so that those of GLB run i begin at i ×
// `width`. The symbolic product counts outputs in blocks of equal width, and this makes each such
// block one run.
Pattern AlignedToRuns(const Workload& workload, std::span<const Span> b_rows, Index width) {
  std::vector<Index> number(workload.n());
  for (Index run = 0; run < b_rows.size(); ++run) {
    Index next = run * width;
    for (Index n = b_rows[run].begin; n < b_rows[run].end; ++n) {
      if (!workload.b().Row(n).empty()) number[n] = next++;
    }
  }
  const Pattern& b = workload.b_by_k();
  Buffer<Count> offsets(size_t{b.rows()} + 1);
  std::copy_n(b.offsets(), offsets.size(), offsets.begin());
  Buffer<Index> indices(b.nonzeros());
  for (Count i = 0; i < b.nonzeros(); ++i) indices[i] = number[b.indices()[i]];
  return {static_cast<Index>(b_rows.size()) * width, std::move(offsets), std::move(indices)};
}

absl::Status AddSparseOutputs(const Workload& workload, std::span<const Span> a_rows,
                              std::span<const Span> b_rows, PairTable& table) {
  Index width = 1;
  for (const Span rows : b_rows)
    width = std::max(width, workload.b().NonemptyRows(rows.begin, rows.end));
  if (b_rows.size() * width > kMaxIndex) {
    return Failure(
        "B has too many nonzeros for position-space tiles under "
        "intersection=skip-ahead; use intersection=ideal");
  }
  const Pattern b = AlignedToRuns(workload, b_rows, width);
  const WordRows words(b, Axis(b.cols(), b.cols(), width), workload.Multiplies());
  PerThread<RowProduct> products;
  ParallelFor(a_rows.size(), [&](size_t a_run) {
    constexpr size_t kRowsPerTask = 1024;
    ParallelRanges(a_rows[a_run].size(), kRowsPerTask, [&](size_t first, size_t last) {
      table.Add(a_run, [&](std::span<TilePair> parts) {
        RowProduct& product = products.Local(workload.a(), words);
        std::vector<NewOutputs> listed;
        for (size_t i = first; i < last; ++i) {
          const Index row = a_rows[a_run].begin + static_cast<Index>(i);
          listed.clear();
          product.ListNewOutputs({row, row + 1}, listed);
          for (const NewOutputs& made : listed) parts[made.block].new_outputs += made.count;
        }
      });
    });
  });
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<TilePair>> RunPairs(const Workload& workload, const OperandTrace& a,
                                               const OperandTrace& b, StepSample sample) {
  PairTable table(a, b);
  if (a.pe.tiles.size() == 0 || b.pe.tiles.size() == 0) return std::move(table).Finish();
  const std::vector<Span> a_rows = RowsEndingIn(workload.a(), a.glb);
  const std::vector<Span> b_rows = RowsEndingIn(workload.b(), b.glb);
  if (workload.b().dense()) {
    AddDenseOutputs(workload, a_rows, b_rows, table);
    AddIndexedSteps(workload, a, b, table);
  } else {
    TAILORS_RETURN_IF_ERROR(AddSparseOutputs(workload, a_rows, b_rows, table));
    AddSkipAheadSteps(workload, a, b, sample, table);
  }
  return std::move(table).Finish();
}

}  // namespace tailors::internal::inner
