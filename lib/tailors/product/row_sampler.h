#ifndef TAILORS_PRODUCT_ROW_SAMPLER_H_
#define TAILORS_PRODUCT_ROW_SAMPLER_H_

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/base/parallel.h"
#include "tailors/base/random.h"
#include "tailors/matrix/workload.h"
#include "tailors/product/estimate.h"
#include "tailors/product/row_sizes.h"

namespace tailors::internal {

struct Precision {
  // The half-width that is allowed to a sample which finds `sampled`.
  double AllowedFor(double sampled) const {
    return half_width * std::max(sampled + counted, least_total);
  }

  double half_width = 0.004;  // Of the 95% interval, as a share of the total.
  Count min_rows = 4096;
  double least_total = 0;  // A smaller total is held to the same absolute error as this one.
  double counted = 0;      // A part of the total that is known, and is left out of the sample.
};

// Samples are sized for this share of the allowed half-width.
inline constexpr double kSampleMargin = 0.7;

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

  explicit RowSampler(const Workload& workload) : RowSampler(workload.a(), RowSizes(workload)) {}
  RowSampler(const Pattern& a, const RowSizes& b);

  // A row's value should go with its multiplies times `factor(row)`; the closer, the smaller the
  // sample.
  using Factor = absl::FunctionRef<Count(Index)>;
  Estimate Total(Meter measure, Factor factor, const Precision& precision, uint64_t seed) const;

  // What measuring a row costs, in steps of about a nanosecond.
  struct Price {
    double per_row = 0;
    double per_multiply = 0;
  };

  // The same, or nothing as soon as it is clear that a sample would cost more than `most_steps`.
  std::optional<Estimate> TotalWithin(double most_steps, Price price, Meter measure, Factor factor,
                                      const Precision& precision, uint64_t seed) const;

  // For each row, and then for the end: the multiplies of the rows before it.
  std::span<const Count> multiplies_before() const { return before_; }

 private:
  struct Stratum {
    size_t power = 0;  // Each row has from 2^power to 2^(power + 1) − 1 multiplies.
    Count size = 0;    // In rows.
    double multiplies = 0;
  };
  struct Finding;

  // Listed only once rows are drawn.
  const std::vector<std::vector<Index>>& RowsByStratum() const;
  std::vector<Finding> Sample(const std::vector<Count>& sizes, Meter measure, Factor factor,
                              const std::vector<double>& x_totals, uint64_t seed) const;

  static Finding Regress(double population, double x_total, std::span<const double> x,
                         std::span<const Measure> y);
  void Grow(const std::vector<Finding>& findings, double total, double variance, Count min_rows,
            std::vector<Count>& sizes) const;

  double MultipliesOf(Index row) const {
    return static_cast<double>(before_[row + 1] - before_[row]);
  }

  Buffer<Count> before_;
  using LazyRows = Lazy<std::vector<std::vector<Index>>>;
  std::shared_ptr<LazyRows> rows_ = std::make_shared<LazyRows>();  // Copies share it.
  std::vector<Stratum> strata_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_SAMPLER_H_
