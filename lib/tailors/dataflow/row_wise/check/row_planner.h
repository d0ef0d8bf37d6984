#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/row_wise/check/simulated_stays.h"
#include "tailors/model/reuse.h"
#include "tailors/simulator/parcel.h"

namespace tailors::internal::row_wise {

// All that one row of A has to do in one stay. Rows that gather nothing still have to be
// fetched, so their nonzeros are added to those of the next planned row.
struct PlannedRow {
  Count nonzeros = 0;
  Parcel gathered;  // What the row gathers of B. The bytes count whole words of the GLB.
  Count new_outputs = 0;
  Count spilled = 0;
  Count spilled_before = 0;  // By the rows before it that gather nothing.
};

struct PlannedStay {
  std::vector<PlannedRow> rows;
  Count unread = 0;  // Bumped nonzeros that no row gathers.
  double a_bytes_per_nonzero = 0;
};

// Lists the work of each row of A in a stay, for the time simulator. It works from the nonzeros
// themselves, by forming the product's pattern and by running a simulated cache.
class RowPlanner {
 public:
  // `machine` must outlive this object.
  RowPlanner(Extents whole, const Architecture& machine);

  // Stays must be given in the order of the loops, since a stay's spills depend on those before it.
  PlannedStay Plan(const SimulatedStays::Stay& stay);

 private:
  // For each element of B's tile, and then for the tile's end: how many bumped elements lie before
  // it. Adds to `unread` the bumped elements that no row gathers.
  std::vector<Count> BumpedBefore(const SimulatedStays::Stay& stay, Count& unread) const;

  const Architecture& machine_;
  Extents whole_;
  Index n1_ = 0;
  // For each row m, the columns of Z that the stays of this n1 have reached so far.
  absl::flat_hash_map<Index, std::vector<Index>> reached_;
  // Each row of A gets a new stamp. For each column n, this has the stamp of the last row to reach
  // it.
  std::vector<Count> last_row_;
  Count stamp_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
