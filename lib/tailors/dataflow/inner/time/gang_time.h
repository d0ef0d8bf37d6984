#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_

#include <span>
#include <vector>

#include "tailors/dataflow/inner/time/transfer.h"

// The time of one gang, once its GLB tiles are resident. All times are in cycles.
namespace tailors::internal::inner {

struct HoldingLoad {
  Count nonzeros = 0;
  double rows = 0;
  Transfer head;  // Once for the gang, to all of its PEs.
  Transfer tail;  // Again for each piece of B.
};

struct ColumnLoad {
  size_t first_holding = 0;
  std::span<const Count> steps;  // For each holding that it meets.
  double share_of_steps = 1;
  double pieces = 1;  // The tiles or pieces that it stands for, all alike.
  bool one_tile = true;
  double room = 0;           // The nonzeros that it takes up in the PEs that get it, in all.
  Transfer fill;             // For all the holdings with multicast, and for each one without.
  Transfer tail;             // Under moving=rescan: again for each further row of a holding.
  double output_cycles = 0;  // Of DRAM.
};

struct GangLoad {
  std::vector<HoldingLoad> holdings;
  std::vector<ColumnLoad> columns;
  double a_window = 1;  // The nonzeros of a tail that a PE can have on the way.
  double b_window = 1;
  double output_room_cycles = 0;  // How far DRAM may fall behind the outputs.
};

struct GangTime {
  double cycles = 0;
  double dram = 0;  // The time for which each is busy.
  double glb = 0;
  double compute = 0;  // If transfers took no time.
  double steps = 0;
  double copied_nonzeros = 0;  // Of A's heads, beyond the first PE of each.
};

// The gang must have no more holdings than there are PEs.
GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
