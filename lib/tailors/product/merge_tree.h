#ifndef TAILORS_PRODUCT_MERGE_TREE_H_
#define TAILORS_PRODUCT_MERGE_TREE_H_

#include <span>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The rounds in which a merger merges more inputs than it has ways. An original input is called a
// *column*, after SpArch's condensed columns: column j is the j-th nonzero of a row of A, times its
// row of B.
//
// It is Huffman's tree. A round takes the lightest inputs that are waiting, and its result weighs
// their sum. The first round takes just enough inputs for every later round to be full. Among equal
// weights, columns come before results, a higher j before a lower, and an older result before a
// newer.
class MergeTree {
 public:
  struct Round {
    std::vector<Index> columns;  // In rising order.
    std::vector<Index> results;  // Of earlier rounds.
    Index first_column = 0;      // The lowest among its own, and those of the rounds beneath it.
    Index depth = 0;             // How many later rounds merge its result again.
  };

  // `ways` must be at least 2. There is always a round, even if there are no columns.
  MergeTree(std::span<const Count> weights, Count ways);

  std::span<const Round> rounds() const { return rounds_; }  // In the order in which they run.
  Index RoundOf(size_t column) const { return round_of_[column]; }

  // The rounds that a row of so many nonzeros takes part in. Each comes after those beneath it, so
  // the last round comes last.
  std::span<const Index> RoundsOfRow(size_t length) const;

 private:
  std::vector<Round> rounds_;
  std::vector<Index> round_of_;
  std::vector<Index> by_first_column_;  // The rounds, in falling order of `first_column`.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_MERGE_TREE_H_
