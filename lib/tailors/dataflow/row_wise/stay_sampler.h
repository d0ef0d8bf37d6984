#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/row_wise/counts.h"

namespace tailors::internal::row_wise {

// Draws and measures samples of a run's stays, of any level (model/sample_level.h).
class StaySampler {
 public:
  // The first two arguments must outlive this object.
  StaySampler(const OutputCounter& counter, const TilingTrace& tiles, const Gathers& gathers,
              const SampleBudget& budget, Count ways);

  StaySample Sample(SampleLevel level) const;

  // The same sample, for a caller that may not keep it. Calls begin(the size of the sample), and
  // then take(place in the sample, stay) on many threads. Returns the sample's work.
  double Measure(SampleLevel level, absl::FunctionRef<void(size_t)> begin,
                 absl::FunctionRef<void(size_t, MeasuredStay)> take) const;

 private:
  struct Stay {
    Count b_tile = 0;
    Count multiplies = 0;
  };

  const OutputCounter& counter_;
  const TilingTrace& tiles_;
  SampleBudget budget_;
  Count ways_;
  double nonzeros_of_a_stay_ = 0;  // Of A, on average.
  std::vector<Stay> stays_;
  std::vector<double> shares_;  // Of the run, for each stay. They add up to 1.
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
