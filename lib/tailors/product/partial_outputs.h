// Counts the partial outputs of a product whose rows are merged in rounds: the nonzeros in the
// result of every round but the last.
#ifndef TAILORS_PRODUCT_PARTIAL_OUTPUTS_H_
#define TAILORS_PRODUCT_PARTIAL_OUTPUTS_H_

#include "tailors/product/merge_tree.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal {

// How the rows of A are merged.
struct MergePlan {
  // One tree for all rows, as in SpArch. It must have a column for each nonzero of A's longest row.
  const MergeTree* shared_tree = nullptr;
  // Otherwise, as in Gamma, the nonzeros that a row has in each slab of K get a tree of their own,
  // in which all columns weigh the same.
  Count ways = 0;
  Index slab_width = kMaxIndex;
};

struct PartialOutputs {
  // A row of A that leaves partial outputs.
  struct Row {
    Index row = 0;
    Count multiplies = 0;        // In the slabs where it takes more than one round.
    Count products = 0;          // What its partial outputs would be if no two were added up.
    double partial_outputs = 0;  // An estimate, if the row was not in the sample.
  };

  bool sampled() const { return total.sampled; }

  // Null if the row leaves no partial outputs.
  const Row* Find(Index row) const;

  Estimate total;
  std::vector<Row> rows;  // In rising order.
};

// Exact or sampled, as `options` say.
PartialOutputs CountPartialOutputs(const OutputCounter& counter, const MergePlan& plan,
                                   const CountOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_PARTIAL_OUTPUTS_H_
