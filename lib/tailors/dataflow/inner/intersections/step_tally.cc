#include "tailors/dataflow/inner/intersections/step_tally.h"

#include "tailors/base/statistics.h"

namespace tailors::internal::inner {

void StepTally::Add(const WeighedFibers& a, const WeighedFibers& b, double all_weight,
                    Count stream) {
  Random random(sample_.seed, stream);
  const double draws_per_weight = sample_.DrawsPerWeight(all_weight) / kReplicas;
  const auto pairs = static_cast<double>(a.fibers.size() * b.fibers.size());
  if (kReplicas * std::max(1.0, draws_per_weight * WeightOfPairs(a, b)) >= pairs) {
    const Count exact = StepsOfFiberPairs(a, b, std::numeric_limits<double>::infinity(), random);
    for (std::atomic<Count>& steps : steps_) steps += exact;
    return;
  }
  for (std::atomic<Count>& steps : steps_)
    steps += StepsOfFiberPairs(a, b, draws_per_weight, random);
}

Count StepTally::steps() const {
  Wide sum = 0;
  for (const std::atomic<Count>& steps : steps_) sum += steps;
  return static_cast<Count>(sum / kReplicas);
}

double StepTally::error() const {
  constexpr double kStudent99 = 3.5;  // For seven degrees of freedom.
  const std::vector<double> each(steps_.begin(), steps_.end());
  return Ratio(kStudent99 * std::sqrt(Covariance(each, each) / (kReplicas - 1)), Mean(each));
}

}  // namespace tailors::internal::inner
