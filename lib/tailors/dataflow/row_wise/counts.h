// What the row-wise dataflow counts from the matrix: how B's rows are read, and a sample of its
// stays.
#ifndef TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_
#define TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::row_wise {

// How the rows of B's GLB tiles are read. These counts hold for buffers of any kind and capacity.
struct Gathers {
  // A nonempty row k of a tile. It is read once for each nonzero in column k of A.
  struct Row {
    uint32_t nonzeros = 0;
    uint32_t reads = 0;
  };

  // The reads that hit in a cache of `distance` nonzeros, and miss in any smaller one.
  struct Reuse {
    Count distance = 0;
    Count reads = 0;
    Count nonzeros = 0;  // The total that those reads gather.
  };

  std::span<const Row> RowsOf(Count tile) const {
    return std::span(rows).subspan(first_row[tile], first_row[tile + 1] - first_row[tile]);
  }

  std::vector<Count> first_row;  // Where each tile starts in `rows`, and then the end.
  Buffer<Row> rows;              // In rising order of k within a tile.
  // For each tile, its reuses in rising order of distance. Empty if reuses were not counted.
  std::vector<std::vector<Reuse>> reuses;
  Count effectual_rows = 0;  // The rows of A and of B that take part in a multiply.
};

// Some consecutive rows of A, as they pass one tile of B.
struct RowBatch {
  static constexpr size_t kParts = 8;

  Count nonzeros = 0;
  Count multiplies = 0;
  Count glb_words = 0;  // The words that its gathers read from the GLB.

  // Two times in cycles, for PEs that never wait for data. Both are from the start of the batch's
  // first row: `span` until the next batch's first row starts, and `finish` until all of this
  // batch's rows have ended.
  Count span = 0;
  Count finish = 0;

  // Estimates of the outputs that the batch reaches for the first time, and of the partial outputs
  // that it reads back from DRAM.
  Count new_outputs = 0;
  Count spilled = 0;

  // The batch's multiplies, by which eighth of B's tile they read. This shows how many of them read
  // the bumped part, whatever the capacity.
  std::array<Count, kParts> by_part{};
};

struct MeasuredStay {
  double weight = 1;  // How many stays of the whole run this one stands for.
  Count b_tile = 0;
  std::vector<RowBatch> batches;
};

struct StaySample {
  Count pes = 1;  // The number of PEs that the rows were dealt to.
  std::vector<MeasuredStay> drawn;
};

struct Counts : DataflowCounts {
  std::shared_ptr<const Gathers> gathers;
  std::shared_ptr<const StaySample> stays;  // Null if no stays were sampled.
};

// The counts of a trace, which must have passed this dataflow's CheckTrace().
inline const Counts& CountsOf(const TilingTrace& trace) { return *trace.counts_as<Counts>(); }

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_
