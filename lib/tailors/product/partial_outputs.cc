// A round's result is the union of its inputs, so each row is counted by a symbolic product in
// which the rounds take turns at one bitmap over N. The last round's result is a row of Z, not
// partial outputs. So the columns that go straight to that round, which hold most of the
// multiplies, are never read.
//
// If that is still above the budget, a sample of the rows is counted (row_sampler.h).
#include "tailors/product/partial_outputs.h"

#include <bit>
#include <map>

#include "tailors/base/bits.h"
#include "tailors/base/job.h"

namespace tailors::internal {
namespace {

// A union step here takes about as long as this many of the steps in CountOptions::budget.
constexpr double kCostOfAStep = 4;

// Counts the partial outputs of one row at a time. Each thread needs its own.
class RowMerger {
 public:
  RowMerger(const OutputCounter& counter, const MergePlan& plan) : counter_(counter), plan_(plan) {}

  // Fills in the fields of a Row that need no product: all but `partial_outputs`.
  PartialOutputs::Row Describe(Index row, const RowSizes& sizes) {
    PartialOutputs::Row found{row};
    ForEachMerge(row, [&](std::span<const Index> ks, const MergeTree& tree) {
      for (size_t j = 0; j < ks.size(); ++j) {
        found.multiplies += sizes[ks[j]];
        found.products += sizes[ks[j]] * tree.rounds()[tree.RoundOf(j)].depth;
      }
    });
    return found;
  }

  // `b` is null for a dense B, any row of which fills a row of Z.
  Count CountRow(Index row, const WordRows* b) {
    Count outputs = 0;
    ForEachMerge(row, [&](std::span<const Index> ks, const MergeTree& tree) {
      const std::span<const Index> rounds = tree.RoundsOfRow(ks.size());
      results_.resize(std::max(results_.size(), tree.rounds().size()));
      for (const Index round : rounds.first(rounds.size() - 1))
        outputs += b == nullptr ? counter_.workload().n() : Merge(ks, tree, round, *b);
    });
    return outputs;
  }

 private:
  using Result = std::vector<std::pair<Index, uint64_t>>;  // The words of a bitmap that are not 0.

  // Calls visit(nonzeros, their tree) for each part of the row that takes more than one round.
  template <typename Visit>
  void ForEachMerge(Index row, Visit visit) {
    std::span<const Index> ks = counter_.workload().a().Row(row);
    if (plan_.shared_tree != nullptr) {
      if (plan_.shared_tree->RoundsOfRow(ks.size()).size() > 1) visit(ks, *plan_.shared_tree);
      return;
    }
    while (ks.size() > plan_.ways) {
      const Count slab_end = (ks[0] / plan_.slab_width + Count{1}) * plan_.slab_width;
      const auto length = static_cast<size_t>(std::ranges::lower_bound(ks, slab_end) - ks.begin());
      if (length > plan_.ways) visit(ks.first(length), EvenTree(length));
      ks = ks.subspan(length);
    }
  }

  // The tree of this many columns of equal weight.
  const MergeTree& EvenTree(size_t columns) {
    const auto known = even_trees_.find(columns);
    if (known != even_trees_.end()) return known->second;
    return even_trees_.try_emplace(columns, std::vector<Count>(columns, 1), plan_.ways)
        .first->second;
  }

  // Returns the nonzeros of the round's result, and keeps that if a later round is to count it.
  Count Merge(std::span<const Index> ks, const MergeTree& tree, Index number, const WordRows& b) {
    bitmap_.resize(b.word_count);
    touched_.resize(b.word_count + 1);
    uint64_t* const bitmap = bitmap_.data();
    Index* end = touched_.data();
    const MergeTree::Round& round = tree.rounds()[number];
    Count steps = 0;
    for (const Index column : round.columns) {
      if (column >= ks.size()) break;
      steps += b.Steps(ks.subspan(column, 1));
      b.Prefetch(ks.subspan(column, 1));
    }
    for (const Index earlier : round.results) steps += results_[earlier].size();
    const auto for_each_step = [&](auto unite) {
      for (const Index column : round.columns) {
        if (column >= ks.size()) break;
        b.ForEachWord(ks[column], unite);
      }
      for (const Index earlier : round.results) {
        for (const auto& [word, bits] : std::exchange(results_[earlier], {})) unite(word, bits);
      }
    };
    // With many steps, it is quicker to look at every word afterwards than to list each as it is
    // reached.
    if (steps >= b.word_count) {
      for_each_step([&](Index word, uint64_t bits) { bitmap[word] |= bits; });
      for (Index word = 0; word < b.word_count; ++word) {
        *end = word;
        end += bitmap[word] != 0 ? 1 : 0;
      }
    } else {
      for_each_step([&](Index word, uint64_t bits) {
        *end = word;
        end += bitmap[word] == 0 ? 1 : 0;
        bitmap[word] |= bits;
      });
    }
    Count outputs = 0;
    const std::span<const Index> touched(touched_.data(), end);
    if (round.depth > 1) results_[number].reserve(touched.size());
    for (const Index word : touched) {
      if (round.depth > 1) results_[number].emplace_back(word, bitmap[word]);
      outputs += CountBits(std::exchange(bitmap[word], 0));
    }
    return outputs;
  }

  const OutputCounter& counter_;
  const MergePlan& plan_;
  std::map<size_t, MergeTree> even_trees_;  // By their columns.
  std::vector<uint64_t> bitmap_;            // All 0 between rounds.
  std::vector<Index> touched_;
  std::vector<Result> results_;  // By round. All empty between rows.
};

std::vector<PartialOutputs::Row> RowsThatLeaveAny(const OutputCounter& counter,
                                                  const MergePlan& plan,
                                                  PerThread<RowMerger>& mergers) {
  const RowSizes& sizes = counter.Sizes();
  const std::vector<Index> cuts = counter.workload().a().CutRows(Count{1} << 16);
  std::vector<std::vector<PartialOutputs::Row>> pieces(cuts.size() - 1);
  ParallelFor(pieces.size(), [&](size_t piece) {
    RowMerger& merger = mergers.Local(counter, plan);
    for (Index row = cuts[piece]; row < cuts[piece + 1]; ++row) {
      if (const PartialOutputs::Row found = merger.Describe(row, sizes); found.products > 0)
        pieces[piece].push_back(found);
    }
  });
  std::vector<PartialOutputs::Row> rows;
  for (const auto& piece : pieces) rows.insert(rows.end(), piece.begin(), piece.end());
  return rows;
}

// Estimates the rows that were not in the sample. Each is given the ratio of partial outputs to
// products of the counted rows whose products lie between the same two powers of two.
void EstimateTheRest(std::vector<PartialOutputs::Row>& rows) {
  std::array<std::pair<double, double>, 65> by_power{};  // Their partial outputs, and products.
  const auto like = [&](const PartialOutputs::Row& row) -> auto& {
    return by_power[static_cast<size_t>(std::bit_width(row.products))];
  };
  for (const PartialOutputs::Row& row : rows) {
    like(row).first += row.partial_outputs;
    like(row).second += row.partial_outputs > 0 ? static_cast<double>(row.products) : 0;
  }
  for (PartialOutputs::Row& row : rows) {
    if (row.partial_outputs == 0)
      row.partial_outputs =
          static_cast<double>(row.products) * Ratio(like(row).first, like(row).second);
  }
}

}  // namespace

const PartialOutputs::Row* PartialOutputs::Find(Index row) const {
  const auto found = std::ranges::lower_bound(rows, row, {}, &Row::row);
  return found != rows.end() && found->row == row ? &*found : nullptr;
}

PartialOutputs CountPartialOutputs(const OutputCounter& counter, const MergePlan& plan,
                                   const CountOptions& options) {
  PerThread<RowMerger> mergers;
  PartialOutputs found{{}, RowsThatLeaveAny(counter, plan, mergers)};
  std::vector<PartialOutputs::Row>& rows = found.rows;
  if (rows.empty()) return found;
  const WordRows* const b = counter.workload().b().dense() ? nullptr : &counter.Words();
  const auto count = [&](size_t i) {
    StopIfAsked();
    // A row may be drawn again by a later sample, as the longest always are. Count it only once.
    if (rows[i].partial_outputs > 0) return static_cast<Count>(rows[i].partial_outputs);
    const Count outputs = mergers.Local(counter, plan).CountRow(rows[i].row, b);
    rows[i].partial_outputs = static_cast<double>(outputs);
    return outputs;
  };
  Buffer<Count> products(rows.size() + 1, 0);
  double steps = 0;
  for (size_t i = 0; i < rows.size(); ++i)
    steps += static_cast<double>(products[i + 1] = rows[i].products);
  const bool affordable = b == nullptr || kCostOfAStep * steps * counter.StepsPerMultiply() <=
                                              static_cast<double>(options.budget);
  if (options.method == Counting::kAuto ? affordable
                                        : options.method == Counting::kExact || b == nullptr) {
    std::atomic<Count> total = 0;
    ParallelRanges(rows.size(), CeilDiv(rows.size(), 1024), [&](size_t first, size_t last) {
      Count sum = 0;
      for (size_t i = first; i < last; ++i) sum += count(i);
      total += sum;
    });
    found.total = Estimate::Exact(total);
    return found;
  }
  found.total =
      RowSampler(std::move(products))
          .Total(
              [&](Index i, Random /*random*/) {
                return RowSampler::Measure{static_cast<double>(count(i))};
              },
              [](Index /*row*/) { return Count{1}; },
              {options.half_width, static_cast<Count>(Ratio(options.min_rows, kCostOfAStep))},
              options.seed);
  EstimateTheRest(rows);
  return found;
}

}  // namespace tailors::internal
