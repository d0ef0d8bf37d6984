#ifndef TAILORS_DATAFLOW_GATHERING_ROW_LOAD_H_
#define TAILORS_DATAFLOW_GATHERING_ROW_LOAD_H_

#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// A row that a PE works on.
struct StreamedRow {
  // What it fetches before it can gather: its nonzeros of A, with those of the rows just before it
  // that gather nothing.
  Index nonzeros = 0;
  // One for each nonzero that it gathers, and for each partial output that it merges again. It is
  // above 0.
  Index steps = 0;
};

// What one batch of rows asks of the machine. Times are in cycles.
struct BatchLoad {
  Count end = 0;  // The place in RowLoad::rows after its last row.
  // For each of its steps: the time of the GLB's port, and DRAM's time for outputs and spills.
  double port = 0;
  double outputs = 0;
  double output_noise = 0;  // See OutputShare::noise.
};

// What a stream of rows asks of one machine.
struct RowLoad {
  std::vector<StreamedRow> rows;
  // For each row, how many of the nonzeros that it gathers come from DRAM. Empty if none do.
  std::vector<Index> missed;
  std::vector<BatchLoad> batches;  // Only the batches that have any rows.
  // The rows of A after the last that gathers anything: their nonzeros, and DRAM's time for their
  // spills.
  Count last_nonzeros = 0;
  double last_outputs = 0;
  double last_output_noise = 0;
  double output_room_cycles = 0;  // How far DRAM may fall behind before outputs fill the GLB.
  double a_bytes = 0;             // DRAM's bytes for each of the rows' `nonzeros`.
  double b_bytes = 0;             // DRAM's bytes for each `missed` nonzero.
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_ROW_LOAD_H_
