// Each row that is still waiting has a score. When a row enters the window, every row that shares a
// column with it gains a point for that column, and when it leaves they lose those points. So the
// work follows the multiplies of A·Aᵀ, provided that a change of score takes constant time. A heap
// would take a logarithm; Scores keeps only upper bounds for blocks of rows.
#include "tailors/reorder/affinity.h"

#include <map>

#include "tailors/base/job.h"

namespace tailors::internal {
namespace {

// The scores of the rows, under a tree in which each entry is an upper bound for kFanOut entries
// of the level below. A gain raises the bounds above it, and a loss leaves them as they are.
// TakeBest() lowers a bound when it finds that bound too high.
class Scores {
 public:
  explicit Scores(Index rows) {
    for (size_t size = rows; levels_.empty() || size > 1; size = CeilDiv(size, kFanOut)) {
      levels_.emplace_back(CeilDiv(size, kFanOut) * kFanOut, kTaken);
      std::fill_n(levels_.back().begin(), size, 0);
    }
  }

  // Adds `points` to each of `rows`, and drops from that list those that have been taken. Returns
  // how many are left.
  size_t Add(std::span<Index> rows, int64_t points) {
    int64_t* const scores = levels_[0].data();
    const int64_t* const bounds = levels_.size() > 1 ? levels_[1].data() : nullptr;
    size_t left = 0;
    for (const Index row : rows) {
      const int64_t score = scores[row] += points;
      rows[left] = row;
      left += score >= 0 ? 1U : 0U;
      if (points > 0 && bounds != nullptr && score > bounds[row / kFanOut]) Raise(row, score);
    }
    return left;
  }

  // The first of the rows that have the highest score. Some row must be left.
  Index TakeBest() {
    size_t level = levels_.size() - 1;
    for (size_t block = 0;;) {
      const std::span<int64_t> entries =
          std::span(levels_[level]).subspan(block * kFanOut, kFanOut);
      const auto best = std::ranges::max_element(entries);
      if (level + 1 < levels_.size() && levels_[level + 1][block] > *best) {
        levels_[++level][block] = *best;
        block /= kFanOut;
        continue;
      }
      block = block * kFanOut + static_cast<size_t>(best - entries.begin());
      if (level-- > 0) continue;
      *best = kTaken;
      return static_cast<Index>(block);
    }
  }

 private:
  static constexpr size_t kFanOut = 16;
  static constexpr int64_t kTaken = -(int64_t{1} << 62);

  void Raise(size_t place, int64_t score) {
    for (size_t level = 1; level < levels_.size() && levels_[level][place /= kFanOut] < score;
         ++level)
      levels_[level][place] = score;
  }

  std::vector<std::vector<int64_t>> levels_;
};

std::optional<ReorderFacts::Hubs> HubsBeyond(Count budget, const Pattern& columns) {
  std::map<Count, Count> by_length;
  for (Index k = 0; k < columns.rows(); ++k) {
    if (columns.Row(k).size() > 1) ++by_length[columns.Row(k).size()];
  }
  std::optional<ReorderFacts::Hubs> hubs;
  Wide steps = 0;
  for (const auto& [length, count] : by_length) {
    steps += Wide{length} * length * count;
    if (steps <= budget) continue;
    if (!hubs) hubs = {0, length};
    hubs->columns += count;
  }
  return hubs;
}

}  // namespace

Count AffinityWindow(const Workload& workload, Count capacity) {
  // The capacity over (A's nonzeros / M) × (B's nonzeros / K).
  const Wide nonzeros = Wide{workload.a().nonzeros()} * workload.b_nonzeros();
  const Wide window = nonzeros == 0 ? 1 : Wide{capacity} * workload.m() * workload.k() / nonzeros;
  return std::max<Count>(1, std::min<Count>(Saturated(window), workload.m()));
}

RowOrder AffinityOrder(const Pattern& a, const Pattern& transposed, Count window, Count budget) {
  RowOrder order;
  order.facts.window = window;
  order.facts.hubs = HubsBeyond(budget, transposed);
  const Count hub_length = order.facts.hubs ? order.facts.hubs->least_nonzeros : kSaturated;

  // For each column, the rows that may still be waiting. They shrink as rows are taken.
  Buffer<Index> all(transposed.indices(), transposed.indices() + transposed.nonzeros());
  std::vector<std::span<Index>> waiting(transposed.rows());
  for (Index k = 0; k < transposed.rows(); ++k) {
    if (const size_t length = transposed.Row(k).size(); length < hub_length)
      waiting[k] = std::span(all).subspan(transposed.Offset(k), length);
  }

  Scores scores(a.rows());
  const auto add_for = [&](Index row, int64_t points) {
    for (const Index k : a.Row(row)) __builtin_prefetch(waiting[k].data());
    for (const Index k : a.Row(row)) {
      order.facts.tax_nonzeros += 1 + waiting[k].size();
      waiting[k] = waiting[k].first(scores.Add(waiting[k], points));
    }
  };
  order.rows.reserve(a.rows());
  for (Index place = 0; place < a.rows(); ++place) {
    if (place % 256 == 0) StopIfAsked();
    order.rows.push_back(scores.TakeBest());
    if (place >= window) add_for(order.rows[place - window], -1);
    add_for(order.rows[place], 1);
  }
  return order;
}

}  // namespace tailors::internal
