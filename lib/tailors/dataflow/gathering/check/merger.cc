// PlainRounds() builds a Huffman tree. Each round merges the lightest inputs that are waiting, and
// its result then waits with the sum of their weights. The first round takes just enough inputs
// that every later round is full.

#include "tailors/dataflow/gathering/check/merger.h"

#include <algorithm>
#include <set>

namespace tailors::internal {

std::vector<std::vector<size_t>> PlainRounds(std::span<const Count> weights, Count ways) {
  const size_t count = weights.size();
  // Each input's weight, its turn among equal weights, and its number.
  std::set<std::tuple<Count, size_t, size_t>> waiting;
  for (size_t column = 0; column < count; ++column)
    waiting.emplace(weights[column], count - 1 - column, column);
  std::vector<std::vector<size_t>> rounds;
  while (rounds.empty() || waiting.size() > 1) {
    const Count inputs = count <= ways    ? count
                         : rounds.empty() ? (count - 2) % (ways - 1) + 2
                                          : ways;
    const size_t result = count + rounds.size();
    std::vector<size_t>& round = rounds.emplace_back();
    Count sum = 0;
    for (; round.size() < inputs; waiting.erase(waiting.begin())) {
      sum += std::get<0>(*waiting.begin());
      round.push_back(std::get<2>(*waiting.begin()));
    }
    std::ranges::sort(round);
    waiting.emplace(sum, result, result);
  }
  return rounds;
}

std::vector<Output> Merger::Take(Index m) {
  std::ranges::sort(reached_);
  std::vector<Output> row;
  row.reserve(reached_.size());
  for (const Index n : reached_) row.push_back({m, n, std::exchange(sums_[n], 0)});
  reached_.clear();
  return row;
}

}  // namespace tailors::internal
