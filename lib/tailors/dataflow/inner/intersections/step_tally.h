#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_

#include <array>
#include <atomic>

#include "tailors/dataflow/inner/intersections/tile_pairs.h"
#include "tailors/product/fiber_pairs.h"

namespace tailors::internal::inner {

// Adds up the skip-ahead steps of many pairs of lists of fibers, from several threads. When
// sampling, it divides the draws among kReplicas independent estimates. Their mean is the answer,
// and their spread shows its error.
class StepTally {
 public:
  explicit StepTally(StepSample sample) : sample_(sample) {}

  // Adds the steps of every fiber of `a` with every fiber of `b`. The call gets the share
  // WeightOfPairs(a, b) / `all_weight` of the sample's draws. `stream` picks its random numbers,
  // and must differ from call to call.
  void Add(const WeighedFibers& a, const WeighedFibers& b, double all_weight, Count stream);

  Count steps() const;

  // The half-width of the steps' 99% interval, as a share of them.
  double error() const;

 private:
  static constexpr size_t kReplicas = 8;

  StepSample sample_;
  std::array<std::atomic<Count>, kReplicas> steps_{};
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_
