#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_MERGER_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_MERGER_H_

#include "tailors/dataflow/gathering/check/merger.h"
#include "tailors/dataflow/gathering/check/served_rows.h"

namespace tailors::internal::row_wise {

// What a PE does with one row of A in one stay, for both simulators.
class RowMerger {
 public:
  RowMerger(Index columns, Count ways) : ways_(ways), merger_(columns) {}

  struct Merged {
    std::vector<ServedRows::Gathered> gathers;  // For each nonzero of the row.
    Count partial_outputs = 0;                  // Those that a round left for a later round.
  };

  // Gathers from `b` for each nonzero of `a_row`, and merges the products into `z`, which has the
  // row's partial outputs from earlier slabs.
  absl::StatusOr<Merged> Merge(std::span<const Element> a_row, ServedRows& b,
                               std::vector<Output>& z);

 private:
  Count ways_;
  Merger merger_;
  Operand gathered_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_MERGER_H_
