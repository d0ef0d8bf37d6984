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

// How the rows of B's GLB tiles are read. It holds for buffers of any kind and capacity.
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
    Count nonzeros = 0;
  };

  std::span<const Row> RowsOf(Count tile) const {
    return std::span(rows).subspan(first_row[tile], first_row[tile + 1] - first_row[tile]);
  }

  std::vector<Count> first_row;  // For each tile, and then for the end.
  Buffer<Row> rows;              // In rising order of k within a tile.
  // For each tile, in rising order of distance. Empty if they were not counted.
  std::vector<std::vector<Reuse>> reuses;
  Count effectual_rows = 0;  // Of A and of B: those that take part in a multiply.
};

// Some consecutive rows of A, as they pass one tile of B.
struct RowBatch {
  static constexpr size_t kParts = 8;

  Count nonzeros = 0;
  Count multiplies = 0;
  Count glb_words = 0;  // That the gathers take.

  // If data took no time to come: the cycles from the start of its first row until that of the next
  // batch's, and until the end of its last.
  Count span = 0;
  Count finish = 0;

  Count new_outputs = 0;  // Estimates.
  Count spilled = 0;

  // Its multiplies, by the eighth of B's tile that they read.
  std::array<Count, kParts> by_part{};
};

struct MeasuredStay {
  double weight = 1;  // The stays that it stands for.
  Count b_tile = 0;
  std::vector<RowBatch> batches;
};

struct StaySample {
  Count pes = 1;  // That the rows were dealt to.
  std::vector<MeasuredStay> drawn;
};

struct Counts : DataflowCounts {
  std::shared_ptr<const Gathers> gathers;
  std::shared_ptr<const StaySample> stays;  // Null if they were not sampled.
};

// For a trace that has passed the dataflow's CheckTrace().
inline const Counts& CountsOf(const TilingTrace& trace) { return *trace.counts_as<Counts>(); }

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_
