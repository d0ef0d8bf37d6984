#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/gathering/check/row_engine.h"
#include "tailors/dataflow/row_wise/check/row_merger.h"
#include "tailors/dataflow/row_wise/check/simulated_stays.h"

namespace tailors::internal::row_wise {

struct PlannedStay {
  std::vector<PlannedRow> rows;
  Count unread = 0;  // Bumped nonzeros that no row gathers.
  double a_bytes_per_nonzero = 0;
  // The bytes of padding in DRAM's bursts, for each nonzero that a gather takes from DRAM.
  double padding_per_miss = 0;
};

// Lists the work of each row of A in a stay, for the time simulator. It works from the nonzeros
// themselves, by forming the product through a simulated buffer.
class RowPlanner {
 public:
  // `machine` must outlive this object.
  RowPlanner(Extents whole, const Architecture& machine);

  // Stays must be given in the order of the loops, since a stay's spills depend on those before it.
  absl::StatusOr<PlannedStay> Plan(const SimulatedStays::Stay& stay);

  // The counts of all the stays so far. Fetches from DRAM are left out, since the RowEngine counts
  // those.
  const NestCounts& counts() const { return counts_; }

 private:
  const Architecture& machine_;
  Extents whole_;
  Index n1_ = 0;
  // For each row m, what the stays of this n1 have added up so far.
  absl::flat_hash_map<Index, std::vector<Output>> partial_;
  RowMerger merger_;
  NestCounts counts_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_ROW_PLANNER_H_
