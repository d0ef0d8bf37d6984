#ifndef TAILORS_DATAFLOW_ROW_WISE_BATCH_LOADS_H_
#define TAILORS_DATAFLOW_ROW_WISE_BATCH_LOADS_H_

#include <vector>

#include "tailors/dataflow/row_wise/traffic.h"

namespace tailors::internal::row_wise {

// What one batch of rows asks of the machine, in cycles, but for its outputs.
struct BatchLoad {
  // DRAM's time to fetch the batch's rows of A, and what it needs of B on demand.
  double fetch = 0;
  // The time for the fetched data to pass through its window in the GLB (BufferSpec::Window()). A
  // and B have a window each, and this is the slower one's time.
  double window = 0;
  double port = 0;  // The time for which it takes up the GLB's port.
  // Two times from the start of the batch's first row, if no row's transfers held up another's:
  // until the next batch's first row starts, and until all of this batch's rows have ended.
  double pace = 0;
  double finish = 0;
  double ideal_pace = 0;  // `pace` if transfers took no time.
  double share_of_dram = 0;  // The part of its rows' round trips that is to DRAM, and not the GLB.
  double room = 0;  // The nonzeros of the PEs' buffers that its rows take.
};

struct StayLoad {
  double start = 0;    // The wait for the first row's data.
  double compute = 0;  // The whole stay, if transfers took no time.
  std::vector<BatchLoad> batches;
};

// The load of a measured stay on one machine. `moved` is its traffic there.
StayLoad LoadOf(const MeasuredStay& stay, const StayTraffic& moved, const TilingTrace& trace,
                const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_BATCH_LOADS_H_
