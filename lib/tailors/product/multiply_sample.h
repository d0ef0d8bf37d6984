#ifndef TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_
#define TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_

#include <optional>
#include <span>

#include "tailors/base/parallel.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/product/multiply_drawer.h"
#include "tailors/product/row_sampler.h"

namespace tailors::internal {

// Estimates a sum over the outputs of Z from a sample of the multiplies. Its size follows how much
// the values vary and how many multiplies meet in an output, and not the size of the product.
//
// The multiplies are cut into equal strata, and two are drawn from each, so that their difference
// gives the variance. A pilot sets the size of a fresh sample, which alone gives the answer.
class MultiplySample {
 public:
  // Writes each output's value, and returns what that cost in steps of about a nanosecond. It is
  // called from several threads, with outputs in rising order of row.
  using Weigher = absl::FunctionRef<Count(std::span<const DrawnOutput>, std::span<double>)>;

  // Takes the pilot. The first three must outlive it.
  // The sample is sized for `margin` of the allowed half-width.
  MultiplySample(const Workload& workload, MultiplyNumbers numbers, Weigher weigh,
                 const Precision& precision, double margin, uint64_t seed);

  // What the total is likely to cost. Infinite if it would draw a large share of the multiplies.
  double steps() const;

  // Says whether a sample that costs so many steps is to be taken.
  using Worth = absl::FunctionRef<bool(double steps)>;
  static bool AtAnyCost(double /*steps*/) { return true; }

  // Nothing, if it turns out to cost more than it is worth.
  std::optional<Estimate> Total(Worth worth = AtAnyCost) const;

 private:
  struct Finding {
    double strata = 0;
    double total = 0;
    double variance = 0;
    double steps = 0;
  };

  Finding Sample(double strata, uint64_t round) const;
  double Allowed(const Finding& finding) const;
  double StrataAfter(const Finding& finding) const;
  double StepsAfter(const Finding& finding) const;

  const Workload& workload_;
  MultiplyNumbers numbers_;
  Weigher weigh_;
  Precision precision_;
  double margin_;
  uint64_t seed_;
  mutable PerThread<MultiplyDrawer> drawers_;
  Finding pilot_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_
