#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_LISTER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_LISTER_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/dataflow/row_wise/tiles_of_b.h"
#include "tailors/product/output_shares.h"

namespace tailors::internal::row_wise {

// All of a stay that needs no symbolic product.
struct ListedStay {
  // A few consecutive rows of the stream, whose outputs are counted together.
  struct Run {
    Span rows;
    Index batch = 0;
  };

  // A row of A that gathers something, and has more nonzeros than a PE merges at once.
  struct LongRow {
    Count place = 0;  // In `rows`.
    Index m = 0;
  };

  std::vector<RowBatch> batches;  // Without their outputs.
  Buffer<GatheringRow> rows;
  std::vector<LongRow> long_rows;
  std::vector<Run> runs;
  std::vector<OutputFiber> run_work;  // For each of `runs`.
};

// Takes the `stream` of A's rows past one tile of `b`, which must have its `ks`. A PE merges up to
// `ways` rows at once.
ListedStay ListStay(const TilesOfB& b, Count b_tile, const RowStream& stream, Count ways);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_LISTER_H_
