#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_

#include "tailors/dataflow/row_wise/stay_lister.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::row_wise {

// Measures stays. Each thread needs its own.
class StayMeter {
 public:
  // The first four arguments must outlive this object. `tiles` must have their counts.
  StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const TilesOfB& b,
            const SlabRows& a_rows, Count ways);

  // Measures the stay of `b_tile`. The outputs are counted for
  // about `draws` short runs of rows.
  MeasuredStay Measure(Count b_tile, double draws, Random random);

  // The work done since the last call: see Accuracy::work_limit.
  double TakeWork() { return std::exchange(work_, 0); }

 private:
  void AddLongRows(const ListedStay& listed, MeasuredStay& stay) const;
  OutputShare OutputsOf(const RowStream& rows, const Box& tile, const ListedStay::Run& run);

  const Workload& workload_;
  const TilingTrace& tiles_;
  const TilesOfB& b_;
  const SlabRows& a_rows_;
  Count ways_;
  RowReach reach_;
  double work_ = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_
