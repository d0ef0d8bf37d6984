#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_

#include <vector>

#include "tailors/dataflow/row_wise/traffic.h"

namespace tailors::internal::row_wise {

// What one batch of rows asks of the machine. Times are in cycles.
struct BatchLoad {
  Count end = 0;  // The place in StayLoad::rows after its last row.
  // For each of its multiplies: the time of the GLB's port, and DRAM's time for outputs and spills.
  double port = 0;
  double outputs = 0;
  double output_noise = 0;  // See OutputShare::noise.
};

// What a stay asks of one machine.
struct StayLoad {
  std::span<const GatheringRow> rows;
  // For each row, how many of the nonzeros that it gathers come from DRAM. Empty if none do.
  std::vector<Index> missed;
  std::vector<BatchLoad> batches;  // Those that have any rows.
  // The rows of A after the last that gathers anything: their nonzeros, and DRAM's time for their
  // spills.
  Count last_nonzeros = 0;
  double last_outputs = 0;
  double last_output_noise = 0;
  double output_room_cycles = 0;  // How far DRAM may fall behind before outputs fill the GLB.
  StayTraffic moved;
};

// The load of a measured stay, which must outlive the answer.
StayLoad LoadOf(const MeasuredStay& stay, const TilingTrace& trace, const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_LOAD_H_
