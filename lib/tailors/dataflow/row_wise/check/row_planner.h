#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/row_wise/check/simulated_stays.h"
#include "tailors/model/reuse.h"
#include "tailors/simulator/parcel.h"

namespace tailors::internal::row_wise {

// All that one row of A has to do in one stay. The rows before it that do nothing come with it.
struct PlannedRow {
  Count nonzeros = 0;
  Parcel gathered;  // Its bytes are those of the GLB's words.
  Count new_outputs = 0;
  Count spilled = 0;
};

struct PlannedStay {
  std::vector<PlannedRow> rows;
  Count unread = 0;  // Bumped nonzeros that no row gathers.
  double a_bytes_per_nonzero = 0;
};

// Works out each stay from the nonzeros themselves, with a plain product and a plain cache.
class RowPlanner {
 public:
  // `machine` must outlive it.
  RowPlanner(Extents whole, const Architecture& machine);

  // Stays come in the order of the nest.
  PlannedStay Plan(const SimulatedStays::Stay& stay);

 private:
  // For each element of B's tile, and then for its end: the bumped ones before it.
  std::vector<Count> BumpedBefore(const SimulatedStays::Stay& stay, Count& unread) const;

  const Architecture& machine_;
  Extents whole_;
  Index n1_ = 0;
  absl::flat_hash_map<Index, std::vector<Index>> reached_;  // By earlier stays of this n1.
  std::vector<Count> last_row_;  // By n: the stamp of the last row to reach it.
  Count stamp_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
