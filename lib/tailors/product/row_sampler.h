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

// How precise an estimate of a total must be.
struct Precision {
  // The largest half-width of the 95% interval that is accepted, if the sample estimates its part
  // of the total as `sampled`.
  double AllowedFor(double sampled) const {
    return half_width * std::max(sampled + counted, least_total);
  }

  double half_width = 0.004;  // Of the 95% interval, as a share of the total.
  // Sets the least size of a sample. RowSampler shares this many rows among its strata, and
  // MultiplySample takes a pilot with this many strata.
  Count min_rows = 4096;
  double least_total = 0;  // A smaller total is allowed the same absolute error as this one.
  double counted = 0;      // A part of the total that is known exactly, and is not sampled.
};

// A sample is sized to reach this share of the allowed half-width. Its size comes from a noisy
// estimate of the variance, and the margin makes it unlikely that another round is needed.
inline constexpr double kSampleMargin = 0.7;

// Estimates a sum over the rows of Z, such as their outputs or spills, by measuring a random sample
// of the rows. Rows without multiplies are taken to add nothing.
class RowSampler {
 public:
  // One row's value. If it is itself an unbiased estimate, `variance` estimates its variance.
  struct Measure {
    double value = 0;
    double variance = 0;
  };

  // Measures one row. It is called from several threads, and is given the row's own stream of
  // random numbers.
  using Meter = absl::FunctionRef<Measure(Index, Random)>;

  explicit RowSampler(const Workload& workload) : RowSampler(workload.a(), RowSizes(workload)) {}
  RowSampler(const Pattern& a, const RowSizes& b);
  // For a sum to which only some of each row's multiplies add. Element 0 of the argument must be 0,
  // and element i + 1 the number of those multiplies in row i.
  explicit RowSampler(Buffer<Count> multiplies_by_row);

  // A row's value should be roughly proportional to its multiplies times factor(row). The closer it
  // is, the fewer rows are needed.
  using Factor = absl::FunctionRef<Count(Index)>;
  // The sum of `measure` over all rows, with its 95% interval.
  Estimate Total(Meter measure, Factor factor, const Precision& precision, uint64_t seed) const;

  // What measuring a row costs, in steps of about a nanosecond.
  struct Price {
    double per_row = 0;
    double per_multiply = 0;
  };

  // Like Total(), but gives up and returns nothing as soon as it is clear that a sample would cost
  // more than `most_steps`.
  std::optional<Estimate> TotalWithin(double most_steps, Price price, Meter measure, Factor factor,
                                      const Precision& precision, uint64_t seed) const;

  // Prefix sums: element i is the number of multiplies in the rows before row i. The last element
  // is the total.
  std::span<const Count> multiplies_before() const { return before_; }

 private:
  struct Stratum {
    size_t power = 0;       // Each row has from 2^power to 2^(power + 1) − 1 multiplies.
    Count size = 0;         // In rows.
    double multiplies = 0;  // Of all its rows.
  };
  struct Finding;

  // The rows of each of `strata_`. They are listed on first use, since many callers draw no rows.
  const std::vector<std::vector<Index>>& RowsByStratum() const;
  // Draws and measures sizes[h] distinct rows from each stratum h. x_totals[h] is the sum of the
  // predictor, multiplies × factor, over all rows of the stratum.
  std::vector<Finding> Sample(const std::vector<Count>& sizes, Meter measure, Factor factor,
                              const std::vector<double>& x_totals, uint64_t seed) const;

  // The regression estimate for a stratum of `population` rows, from the predictors `x` and the
  // measured values `y` of the rows that were drawn.
  static Finding Regress(double population, double x_total, std::span<const double> x,
                         std::span<const Measure> y);
  // Raises `sizes` to what the next sample needs for its estimate to have the given `variance`.
  void Grow(const std::vector<Finding>& findings, double total, double variance, Count min_rows,
            std::vector<Count>& sizes) const;

  double MultipliesOf(Index row) const {
    return static_cast<double>(before_[row + 1] - before_[row]);
  }

  Buffer<Count> before_;
  using LazyRows = Lazy<std::vector<std::vector<Index>>>;
  std::shared_ptr<LazyRows> rows_ = std::make_shared<LazyRows>();  // Copies share it.
  std::vector<Stratum> strata_;                                    // Only those that have rows.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_SAMPLER_H_
