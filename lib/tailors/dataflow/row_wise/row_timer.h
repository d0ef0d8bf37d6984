#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_

#include <deque>
#include <span>
#include <vector>

#include "tailors/config/architecture.h"
#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/timed_pool.h"

namespace tailors::internal::row_wise {

// What the transfers of one batch's rows take, in cycles.
struct Prices {
  double per_nonzero = 0;   // Of A.
  double per_multiply = 0;  // Of the GLB's port.
  double per_missed_nonzero = 0;
  double miss_rate = 0;  // The share of its gathers that wait for DRAM.
  double nonzeros_per_miss = 0;
};

// When the rows of one batch run, in cycles from the start of the stay.
struct BatchTimes {
  Count first_start = kSaturated;
  Count last_start = 0;
  Count last_end = 0;
  Count ideal_last_start = 0;  // If transfers took no time.
  Count room = 0;              // The nonzeros of the PEs' buffers that its rows take.
};

// Follows the rows of one stay through the PEs, as if no row's transfers held up another's and
// outputs never waited.
class RowTimer {
 public:
  // `machine` must outlive this object. A's nonempty rows have `mean_row` nonzeros on average.
  RowTimer(const Architecture& machine, double mean_row);

  void AddBatch(std::span<const GatheringRow> rows, const Prices& prices);

  // Call this after the last batch.
  std::vector<BatchTimes> Finish();

  // When the last row would end if transfers took no time.
  Count ideal_end() const { return ideal_end_; }

 private:
  // A row that has its room, and no PE yet.
  struct Waiting {
    Count ready = 0;
    Count on_the_pe = 0;
    Index room = 0;
    Index batch = 0;
  };

  void Admit(const GatheringRow& row, const Prices& prices);
  Count NextReady() const;
  void StartNext();
  void ReturnRoom();

  const Architecture& machine_;
  double mean_row_;
  double piece_;
  Count least_return_;
  TimedPool room_;
  TimedPool pes_;
  TimedPool ideal_pes_;
  std::vector<BatchTimes> batches_;
  // The rows whose gathers all hit the GLB, and the others. Each kind gets its data in order.
  std::array<std::deque<Waiting>, 2> waiting_;
  double a_asked_ = 0;  // When the last row's nonzeros of A were on their way.
  double miss_due_ = 0.5;
  Count ideal_end_ = 0;
  Count returning_ = 0;  // The room of the rows that started last, and when the last of them ends.
  Count returns_at_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_TIMER_H_
