#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_

#include <span>
#include <vector>

#include "tailors/dataflow/inner/time/transfer.h"

// The time of one gang, once its GLB tiles are resident. All times are in cycles.
namespace tailors::internal::inner {

struct HoldingLoad {
  Count nonzeros = 0;
  double rows = 0;  // How many nonempty rows it has.
  Transfer head;    // Sent once for the gang, to all of the holding's PEs.
  Transfer tail;    // Sent again for each tile or piece of B.
};

// A column, several merged columns, or some of the pieces of one column.
struct ColumnLoad {
  size_t first_holding = 0;
  std::span<const Count> steps;  // For each holding that it meets.
  double share_of_steps = 1;     // The part of `steps` that this entry has.
  double pieces = 1;     // How many tiles or pieces it stands for, which are taken to be alike.
  bool one_tile = true;  // False for merged columns.
  // The nonzeros of a PE's buffer that it takes up, summed over its pieces.
  double room = 0;
  // Sending it. With multicast this serves all its holdings, and otherwise each needs its own.
  Transfer fill;
  // Under moving=rescan, the part that is sent again for each row of a holding but the first.
  Transfer tail;
  // The time that DRAM takes for its outputs and spills.
  double output_cycles = 0;
};

struct GangLoad {
  std::vector<HoldingLoad> holdings;
  std::vector<ColumnLoad> columns;
  double a_window = 1;  // The nonzeros of a tail that can be on their way to one PE.
  double b_window = 1;
  double output_room_cycles = 0;  // How far DRAM may fall behind before outputs fill the GLB.
};

struct GangTime {
  double cycles = 0;
  double dram = 0;     // The time for which DRAM is busy.
  double glb = 0;      // The time for which the GLB's port is busy.
  double compute = 0;  // What `cycles` would be if transfers took no time.
  double steps = 0;
  double copied_nonzeros = 0;  // Of A's heads, in each copy of a holding but the first.
};

// The gang must have no more holdings than there are PEs.
GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
