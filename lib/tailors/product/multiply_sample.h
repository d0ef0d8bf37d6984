#ifndef TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_
#define TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_

#include <optional>
#include <span>

#include "tailors/base/parallel.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/product/multiply_drawer.h"
#include "tailors/product/row_sampler.h"

namespace tailors::internal {

// Estimates the sum of some value over the outputs of Z, from a sample of single multiplies. The
// size of the sample depends on how much the values vary and on how many multiplies add to an
// output, but not on the size of the product.
class MultiplySample {
 public:
  // Writes the value of each output to the second span, and returns what that cost in steps of
  // about a nanosecond. It is called from several threads. The outputs of one call are sorted by
  // row.
  using Weigher = absl::FunctionRef<Count(std::span<const DrawnOutput>, std::span<double>)>;

  // Takes the pilot sample. `workload`, the tables of `numbers` and the function behind `weigh`
  // must outlive this object. Later samples are sized to reach the share `margin` of the half-width
  // that `precision` allows.
  MultiplySample(const Workload& workload, MultiplyNumbers numbers, Weigher weigh,
                 const Precision& precision, double margin, uint64_t seed);

  // What Total() is likely to cost, in steps of about a nanosecond. It is infinite if the sample
  // would be a large share of all multiplies, so that callers choose another method.
  double steps() const;

  // Says whether a sample that costs so many steps is to be taken.
  using Worth = absl::FunctionRef<bool(double steps)>;
  static bool AtAnyCost(double /*steps*/) { return true; }

  // The sum, with its 95% interval. Returns nothing if `worth` refuses one of the samples that it
  // needs.
  std::optional<Estimate> Total(Worth worth = AtAnyCost) const;

 private:
  // The result of one sample.
  struct Finding {
    double strata = 0;
    double total = 0;
    double variance = 0;  // Of `total`.
    double steps = 0;     // What the sample cost.
  };

  Finding Sample(double strata, uint64_t round) const;
  // The half-width that is allowed, given the total that a sample found.
  double Allowed(const Finding& finding) const;
  // The strata that the next sample needs, judging by `finding`, and what that sample would cost.
  double StrataAfter(const Finding& finding) const;
  double StepsAfter(const Finding& finding) const;

  const Workload& workload_;
  MultiplyNumbers numbers_;
  Weigher weigh_;
  Precision precision_;
  double margin_;
  uint64_t seed_;
  mutable PerThread<MultiplyDrawer> drawers_;
  Finding pilot_;  // All 0 if the product is too small for a pilot.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_MULTIPLY_SAMPLE_H_
