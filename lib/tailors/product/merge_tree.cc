#include "tailors/product/merge_tree.h"

#include <algorithm>
#include <numeric>

namespace tailors::internal {

// Results are made in rising order of weight, so two queues take the place of a heap (van Leeuwen,
// 1976).
MergeTree::MergeTree(std::span<const Count> weights, Count ways) : round_of_(weights.size()) {
  const size_t count = weights.size();
  std::vector<Index> columns(count);
  std::iota(columns.rbegin(), columns.rend(), 0);
  std::ranges::stable_sort(columns, {}, [&](Index column) { return weights[column]; });
  std::vector<Count> result_weights;
  size_t next_column = 0;
  Index next_result = 0;
  Count inputs = count <= ways ? count : (count - 2) % (ways - 1) + 2;
  do {
    Round round{.columns = {}, .results = {}, .first_column = kMaxIndex};
    Count weight = 0;
    for (; inputs > 0; --inputs) {
      if (next_column < count && (next_result == rounds_.size() ||
                                  weights[columns[next_column]] <= result_weights[next_result])) {
        const Index column = round.columns.emplace_back(columns[next_column++]);
        round_of_[column] = static_cast<Index>(rounds_.size());
        round.first_column = std::min(round.first_column, column);
        weight += weights[column];
      } else {
        round.first_column = std::min(round.first_column, rounds_[next_result].first_column);
        weight += result_weights[round.results.emplace_back(next_result++)];
      }
    }
    std::ranges::sort(round.columns);
    rounds_.push_back(std::move(round));
    result_weights.push_back(weight);
    inputs = ways;
  } while (next_column < count || next_result + 1 < rounds_.size());

  for (size_t round = rounds_.size(); round-- > 0;) {
    for (const Index result : rounds_[round].results)
      rounds_[result].depth = rounds_[round].depth + 1;
  }
  by_first_column_.resize(rounds_.size());
  std::iota(by_first_column_.begin(), by_first_column_.end(), 0);
  std::ranges::stable_sort(by_first_column_, std::greater(),
                           [&](Index round) { return rounds_[round].first_column; });
}

std::span<const Index> MergeTree::RoundsOfRow(size_t length) const {
  size_t count = 0;
  while (count < rounds_.size() &&
         rounds_[by_first_column_[rounds_.size() - 1 - count]].first_column < length)
    ++count;
  return std::span(by_first_column_).last(count);
}

}  // namespace tailors::internal
