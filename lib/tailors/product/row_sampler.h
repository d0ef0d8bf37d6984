#ifndef TAILORS_PRODUCT_ROW_SAMPLER_H_
#define TAILORS_PRODUCT_ROW_SAMPLER_H_

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/base/random.h"
#include "tailors/matrix/workload.h"
#include "tailors/product/estimate.h"

namespace tailors::internal {

struct Precision {
  double half_width = 0.004;  // Of the 95% interval, as a share of the total.
  Count min_rows = 4096;
  double least_total = 0;  // A smaller total is held to the same absolute error as this one.
};

// Estimates a sum over the rows of Z from a sample of them.
//
// Rows are put into strata by the power of two of their multiplies, which are known for all rows,
// and each stratum has a regression estimator on the multiplies.
// A pilot sample sets the sizes of a fresh one, by Neyman's allocation. The answer and its
// interval come from the last sample alone, so the sizing does not bias them.
class RowSampler {
 public:
  // One row's value. If it is itself an unbiased estimate, `variance` estimates its variance.
  struct Measure {
    double value = 0;
    double variance = 0;
  };

  // Called from several threads, with a row and random numbers of its own.
  using Meter = absl::FunctionRef<Measure(Index, Random)>;

  explicit RowSampler(const Workload& workload);

  // A row's value should go with its multiplies times `factor(row)`; the closer, the smaller the
  // sample.
  using Factor = absl::FunctionRef<Count(Index)>;
  Estimate Total(Meter measure, Factor factor, const Precision& precision, uint64_t seed) const;

 private:
  struct Stratum {
    std::vector<Index> rows;
    double multiplies = 0;
  };
  struct Finding;

  std::vector<Finding> Sample(const std::vector<Count>& sizes, Meter measure, Factor factor,
                              const std::vector<double>& x_totals, uint64_t seed) const;

  static Finding Regress(double population, double x_total, std::span<const double> x,
                         std::span<const Measure> y);
  void Grow(const std::vector<Finding>& findings, double total, double variance, Count min_rows,
            std::vector<Count>& sizes) const;

  Buffer<Count> multiplies_;
  std::vector<Stratum> strata_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_SAMPLER_H_
