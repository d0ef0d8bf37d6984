// Merging, for the simulators. It shares no code with product/merge_tree.h.
#ifndef TAILORS_DATAFLOW_GATHERING_CHECK_MERGER_H_
#define TAILORS_DATAFLOW_GATHERING_CHECK_MERGER_H_

#include "tailors/simulator/values.h"

namespace tailors::internal {

// Plans how a merger of so many `ways` merges sorted rows of these `weights`, which
// product/merge_tree.h calls columns. Returns the inputs of each round, in rising order. With c
// columns, an input i below c is column i, and any other is the result of round i − c.
std::vector<std::vector<size_t>> PlainRounds(std::span<const Count> weights, Count ways);

// Adds up rows of products and of partial outputs, which all belong to one row of Z.
class Merger {
 public:
  explicit Merger(Index columns) : sums_(columns) {}

  void Add(std::span<const Output> row) {
    for (const Output& output : row) Add(output.n, output.value);
  }
  void AddProducts(const Element& x, std::span<const Element> row_of_b) {
    for (const Element& y : row_of_b) Add(y.row, x.value * y.value);
  }

  // The sum, as row `m` sorted by column. The merger is then empty.
  std::vector<Output> Take(Index m);

 private:
  void Add(Index n, double value) {
    if (sums_[n] == 0) reached_.push_back(n);
    sums_[n] += value;
  }

  std::vector<double> sums_;  // Values are positive, so 0 means not reached.
  std::vector<Index> reached_;
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_CHECK_MERGER_H_
