#ifndef TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
#define TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_

#include <array>
#include <span>
#include <vector>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/time/transfer.h"

// The time of one gang, once its GLB tiles are resident. All times are in cycles.
namespace tailors::internal::inner {

struct HoldingLoad {
  Count nonzeros = 0;
  double rows = 0;  // How many nonempty rows it has.
  Transfer head;    // Sent once for the gang, to all of the holding's PEs.
  Transfer tail;    // Sent again for each tile or piece of B.
};

// A column, or one of the pieces that it is sent in.
struct ColumnLoad {
  Span holdings;                      // Those that it meets.
  std::span<const GangBlock> blocks;  // Those of its blocks that have any steps.
  double share_of_steps = 1;          // The part of their steps that this piece has.
  // How many like it this one stands for. It is timed in slow motion: all that it does takes so
  // many times as long.
  double weight = 1;
  double room = 0;  // The nonzeros of a PE's buffer that it takes up.
  // Sending it. With multicast this serves all its holdings, and otherwise each needs its own.
  Transfer fill;
  // Under moving=rescan, the part that is sent again for each row of a holding but the first.
  Transfer tail;
  // The time that DRAM takes for its outputs and spills.
  double output_cycles = 0;
  double output_noise = 0;  // In cycles too: see OutputShare::noise.
};

struct GangLoad {
  Half half = Half::kBoth;  // Which estimate of the blocks' steps is timed.
  Index first_holding = 0;  // The number that blocks and columns give to holdings[0].
  std::vector<HoldingLoad> holdings;
  std::vector<ColumnLoad> columns;
  double a_window = 1;  // The nonzeros of a tail that can be on their way to one PE.
  double b_window = 1;
  double prefetch = 0;            // See Prefetch::needed.
  double output_room_cycles = 0;  // How far DRAM may fall behind before outputs fill the GLB.
};

struct GangTime {
  // The times that depend on the outputs. `by_half` has them for each half of the sample of
  // outputs, and for both.
  struct WithOutputs {
    double cycles = 0;
    double dram = 0;        // The time for which DRAM is busy.
    double outputs = 0;     // The part of that for outputs and spills.
    double prefetched = 0;  // See Timeline::Stretched.
  };

  void operator+=(const GangTime& more);

  std::array<WithOutputs, 3> by_half{};
  double glb = 0;      // The time for which the GLB's port is busy.
  double compute = 0;  // What `cycles` would be if transfers took no time.
  double steps = 0;
  double copied_nonzeros = 0;  // Of A's heads, in each copy of a holding but the first.
  double refetched = 0;        // The nonzeros of tails, each time but the first.
  Waits waits;
};

// The gang must have no more holdings than there are PEs.
GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_GANG_TIME_H_
