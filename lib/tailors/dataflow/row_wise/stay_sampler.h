#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/count_request.h"
#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/tiles_of_b.h"

namespace tailors::internal::row_wise {

// Draws and measures samples of a run's stays, of any level (model/sample_level.h).
class StaySampler {
 public:
  // The first four arguments must outlive this object.
  StaySampler(const OutputCounter& counter, const TilingTrace& tiles, const TilesOfB& b,
              const StaySums& sums, const SampleBudget& budget, Count ways);

  StaySample Sample(SampleLevel level) const;

  // The same sample, for a caller that may not keep it. Calls begin(the size of the sample), and
  // then take(place in the sample, stay) on many threads. Returns the sample's work.
  double Measure(SampleLevel level, absl::FunctionRef<void(size_t)> begin,
                 absl::FunctionRef<void(size_t, MeasuredStay)> take) const;

 private:
  struct Stay {
    Count b_tile = 0;
    StaySize size;
    double weight = 1;
  };

  double ShareOf(const StaySize& size) const;
  std::vector<Stay> Draw(double draws, Random random) const;
  std::vector<Stay> DrawAmong(std::span<const Stay> stays, double draws, Random random) const;
  std::vector<Stay> StaysIn(Span tile_rows) const;

  const OutputCounter& counter_;
  const TilingTrace& tiles_;
  const TilesOfB& b_;
  const StaySums& sums_;
  SampleBudget budget_;
  Count ways_;
  StaySize all_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_SAMPLER_H_
