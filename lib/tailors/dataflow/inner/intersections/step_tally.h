#ifndef TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_
#define TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_

#include <array>
#include <atomic>

#include "tailors/dataflow/inner/intersections/tile_pairs.h"
#include "tailors/product/fiber_pairs.h"

namespace tailors::internal::inner {

// Adds up the steps of many pairs of lists of fibers, from several threads. A sample is taken as
// several independent ones, whose spread shows its error.
class StepTally {
 public:
  explicit StepTally(StepSample sample) : sample_(sample) {}

  // `all_weight` is what the whole sample's draws are shared over. Each call needs a `stream` of
  // its own.
  void Add(const WeighedFibers& a, const WeighedFibers& b, double all_weight, Count stream);

  Count steps() const;

  // The half-width of an interval that is wider than 95%, as a share of the steps.
  double error() const;

 private:
  static constexpr size_t kReplicas = 8;

  StepSample sample_;
  std::array<std::atomic<Count>, kReplicas> steps_{};
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_INTERSECTIONS_STEP_TALLY_H_
