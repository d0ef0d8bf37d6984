#ifndef TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
#define TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/tiles_of_b.h"
#include "tailors/model/traffic.h"

namespace tailors::internal::row_wise {

// The traffic of a run's stays on one machine. Methods may be called from several threads.
class Stays {
 public:
  // The arguments must outlive this object. `sums` are those of Sum(), if the caller has them.
  Stays(const TilingTrace& trace, const TilesOfB& tiles, const Architecture& machine,
        const StaySums* sums = nullptr);

  // Everything is 0 if A has no nonzero in the tile's slab, since the tile is then never fetched.
  StayTraffic TrafficOf(Count b_tile) const;

  StaySums Sum() const;

 private:
  StayTraffic TrafficOf(const TileOfB& tile) const;

  const TilingTrace& trace_;
  const TilesOfB& tiles_;
  const Architecture& machine_;
  const StaySums* sums_;
  OperandStorage a_;
  Index a_rows_;
  GatherCounter gathers_;
};

// The sums that the trace holds, or else sums for this machine that are worked out from its
// Gathers.
std::shared_ptr<const StaySums> SumsOf(const TilingTrace& trace, const Architecture& machine);

// The traffic of the whole run: that of its stays, and the bytes of Z and its spills.
Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace, const StaySums& sums,
                     const Architecture& machine);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_TRAFFIC_H_
