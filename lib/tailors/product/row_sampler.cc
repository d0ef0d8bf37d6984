// Estimates a sum over the rows of Z by stratified sampling with a regression estimator.
//
// 1. The multiplies of every row are known cheaply. Rows whose multiplies lie between the same two
//    powers of two form a stratum.
// 2. A few rows are drawn from each stratum and measured. A line is fitted to their values against
//    a predictor, the row's multiplies times the caller's factor. The predictor's sum over the
//    whole stratum is known, so the line gives the stratum's total, and the scatter about the line
//    gives its variance.
// 3. The first sample is only a pilot. Its variances set how many rows each stratum gets in a fresh
//    sample (Neyman's allocation). That is repeated until the interval is narrow enough.
//
// The answer and its interval come from the last sample alone, so the rows that chose the sizes do
// not bias them.
#include "tailors/product/row_sampler.h"

#include <array>
#include <bit>
#include <limits>

#include "tailors/base/parallel.h"
#include "tailors/base/shuffle.h"

namespace tailors::internal {
namespace {

constexpr Count kMinRowsPerStratum = 12;    // The pilot's size in each stratum.
constexpr int kMaxRounds = 4;               // After the pilot.
constexpr double kUnseenDeviation = 0.1;    // As a share of the mean value; see Regress().
constexpr double kStepsToStartARow = 1000;  // The cost of a row beside its multiplies.
// The least sample of a stratum (see Grow()) may cost at most this many steps times `min_rows`.
constexpr double kFloorStepsPerRow = 5000;
// Standard deviations in half of a 95% interval. This is Student's t at about 20 degrees of
// freedom, not the normal 1.96, because a few strata with small samples often hold most of the
// variance.
constexpr double kQuantile95 = 2.09;

constexpr size_t kPowersOfTwo = 64;
size_t PowerOfStratum(Count multiplies) {
  return static_cast<size_t>(std::bit_width(multiplies)) - 1;
}

// Most rows are short, so a loop for each would often be mispredicted. Instead one loop makes
// running sums over the nonzeros of many rows, and each row's multiplies are a difference of two.
Buffer<Count> MultipliesByRow(const Pattern& a, const RowSizes& b) {
  constexpr Count kAtOnce = 2048;
  Buffer<Count> by_row(size_t{a.rows()} + 1);
  by_row[0] = 0;
  const std::vector<Index> cuts = a.CutRows(Count{1} << 16);
  ParallelFor(cuts.size() - 1, [&](size_t piece) {
    std::array<Count, kAtOnce + 1> sums{};
    const Index end = cuts[piece + 1];
    Count before_row = 0;
    Count first = a.Offset(cuts[piece]);
    for (Index row = cuts[piece]; row < end; first += kAtOnce) {
      const Count size = std::min(kAtOnce, a.Offset(end) - first);
      const Index* const ks = a.indices() + first;
      Count sum = sums[0] = sums[kAtOnce];
      for (Count i = 0; i < size; ++i) sums[i + 1] = sum += b[ks[i]];
      for (; row < end && a.Offset(row + 1) <= first + size; ++row) {
        const Count after_row = sums[a.Offset(row + 1) - first];
        by_row[row + 1] = after_row - std::exchange(before_row, after_row);
      }
    }
  });
  return by_row;
}

}  // namespace

// What a sample says of one stratum.
struct RowSampler::Finding {
  double total = 0;
  double variance = 0;  // Of `total`.
  double spread = 0;    // The stratum's rows × the standard deviation about the fitted line.
};

RowSampler::RowSampler(const Pattern& a, const RowSizes& b) : RowSampler(MultipliesByRow(a, b)) {}

RowSampler::RowSampler(Buffer<Count> multiplies_by_row)
    : before_(std::move(multiplies_by_row)), strata_(kPowersOfTwo) {
  for (size_t row = 0; row + 1 < before_.size(); ++row) {
    const Count multiplies = before_[row + 1];
    before_[row + 1] += before_[row];
    if (multiplies == 0) continue;
    Stratum& stratum = strata_[PowerOfStratum(multiplies)];
    ++stratum.size;
    stratum.multiplies += static_cast<double>(multiplies);
  }
  for (size_t power = 0; power < kPowersOfTwo; ++power) strata_[power].power = power;
  std::erase_if(strata_, [](const Stratum& stratum) { return stratum.size == 0; });
}

const std::vector<std::vector<Index>>& RowSampler::RowsByStratum() const {
  return rows_->Get([this] {
    std::vector<std::vector<Index>> rows(strata_.size());
    std::array<size_t, kPowersOfTwo> stratum_of_power{};
    for (size_t h = 0; h < strata_.size(); ++h) {
      stratum_of_power[strata_[h].power] = h;
      rows[h].reserve(strata_[h].size);
    }
    for (Index row = 0; row + size_t{1} < before_.size(); ++row) {
      if (const Count multiplies = before_[row + 1] - before_[row]; multiplies > 0)
        rows[stratum_of_power[PowerOfStratum(multiplies)]].push_back(row);
    }
    return rows;
  });
}

std::vector<RowSampler::Finding> RowSampler::Sample(const std::vector<Count>& sizes, Meter measure,
                                                    Factor factor,
                                                    const std::vector<double>& x_totals,
                                                    uint64_t seed) const {
  std::vector<Index> rows;
  for (size_t h = 0; h < strata_.size(); ++h) {
    Shuffle places(strata_[h].size, Random(seed, h));
    for (Count i = 0; i < sizes[h]; ++i) rows.push_back(RowsByStratum()[h][places.Next()]);
  }
  std::vector<Measure> values(rows.size());
  ParallelRanges(rows.size(), 2, [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) values[i] = measure(rows[i], Random(~seed, rows[i]));
  });

  std::vector<Finding> findings;
  std::vector<double> x;
  for (size_t h = 0, first = 0; h < strata_.size(); first += sizes[h++]) {
    x.clear();
    for (const Index row : std::span(rows).subspan(first, sizes[h]))
      x.push_back(MultipliesOf(row) * static_cast<double>(factor(row)));
    findings.push_back(Regress(static_cast<double>(strata_[h].size), x_totals[h], x,
                               std::span(values).subspan(first, sizes[h])));
  }
  return findings;
}

RowSampler::Finding RowSampler::Regress(double population, double x_total,
                                        std::span<const double> x, std::span<const Measure> y) {
  const auto n = static_cast<double>(x.size());

  const auto sum = [&](auto term) {
    double total = 0;
    for (size_t i = 0; i < x.size(); ++i) total += term(i);
    return total;
  };
  const double x_mean = sum([&](size_t i) { return x[i]; }) / n;
  const double y_mean = sum([&](size_t i) { return y[i].value; }) / n;
  const double x_squares = sum([&](size_t i) { return std::pow(x[i] - x_mean, 2); });
  const double shift = x_total / population - x_mean;
  // The line is evaluated at the stratum's mean predictor, `shift` away from the sample's. If the
  // sampled predictors spread less than that, a fitted slope would be unreliable, and the line is
  // drawn through the origin instead.
  const bool has_slope = x_squares > n * shift * shift;
  const double slope =
      has_slope ? sum([&](size_t i) { return (x[i] - x_mean) * (y[i].value - y_mean); }) / x_squares
                : y_mean / x_mean;
  // On a regular mesh, all sampled rows may lie exactly on the line although the rare boundary rows
  // do not. So that the variance is not then 0, one unseen row is assumed to lie a little off the
  // line.
  const double unseen = std::pow(kUnseenDeviation * y_mean, 2);
  const double residual = (unseen + sum([&](size_t i) {
                             return std::pow(y[i].value - y_mean - slope * (x[i] - x_mean), 2);
                           })) /
                          std::max(1.0, n - 2);
  const double spread = population * std::sqrt(residual);
  // The variance has two parts: from measuring only some rows, and from the noise in each measure.
  const double between_rows =
      spread * spread * (1 / n - 1 / population + (has_slope ? shift * shift / x_squares : 0));
  const double within_rows = population / n * sum([&](size_t i) { return y[i].variance; });
  return {population * (y_mean + slope * shift), between_rows + within_rows, spread};
}

// Neyman's allocation with costs: the rows drawn from a stratum are in proportion to its spread,
// divided by the square root of what one of its rows costs to measure.
void RowSampler::Grow(const std::vector<Finding>& findings, double total, double variance,
                      Count min_rows, std::vector<Count>& sizes) const {
  const auto population = [&](size_t h) { return static_cast<double>(strata_[h].size); };
  const auto cost = [&](size_t h) {
    return kStepsToStartARow + strata_[h].multiplies / population(h);
  };
  double all_rows = 0;
  double costed_spread = 0;
  for (size_t h = 0; h < sizes.size(); ++h) {
    all_rows += population(h);
    costed_spread += findings[h].spread * std::sqrt(cost(h));
    variance += findings[h].spread * findings[h].spread / population(h);
  }
  for (size_t h = 0; h < sizes.size(); ++h) {
    // A small sample can miss a stratum's unusual rows, and so understate its spread. Each stratum
    // therefore gets at least a share of `min_rows`: the mean of its share of all rows and its
    // share of the total.
    const double share = (population(h) / all_rows + Ratio(findings[h].total, total)) / 2;
    const double floor =
        static_cast<double>(min_rows) * std::min(share, kFloorStepsPerRow / cost(h));
    const double neyman = Ratio(findings[h].spread / std::sqrt(cost(h)) * costed_spread, variance);
    sizes[h] = std::max(
        sizes[h], static_cast<Count>(std::min(population(h), std::ceil(std::max(floor, neyman)))));
  }
}

Estimate RowSampler::Total(Meter measure, Factor factor, const Precision& precision,
                           uint64_t seed) const {
  return TotalWithin(std::numeric_limits<double>::infinity(), {}, measure, factor, precision, seed)
      .value_or(Estimate());
}

std::optional<Estimate> RowSampler::TotalWithin(double most_steps, Price price, Meter measure,
                                                Factor factor, const Precision& precision,
                                                uint64_t seed) const {
  const auto steps_of = [&](const std::vector<Count>& sizes) {
    double steps = 0;
    for (size_t h = 0; h < sizes.size(); ++h) {
      steps += static_cast<double>(sizes[h]) *
               (price.per_row + price.per_multiply * Ratio(strata_[h].multiplies, strata_[h].size));
    }
    return steps;
  };
  std::vector<Count> sizes;
  sizes.reserve(strata_.size());
  for (const Stratum& stratum : strata_)
    sizes.push_back(std::min<Count>(stratum.size, kMinRowsPerStratum));
  // Estimate the least cost: the pilot, a second sample that is no smaller, and the fixed cost of
  // `min_rows` rows.
  if (2 * steps_of(sizes) + static_cast<double>(precision.min_rows) * price.per_row > most_steps)
    return std::nullopt;
  const std::vector<std::vector<Index>>& rows = RowsByStratum();
  std::vector<double> x_totals(strata_.size());
  ParallelFor(strata_.size(), [&](size_t h) {
    double total = 0;
    for (const Index row : rows[h]) total += MultipliesOf(row) * static_cast<double>(factor(row));
    x_totals[h] = total;
  });
  Random seeds(seed);
  for (int round = 0;; ++round) {
    const std::vector<Finding> findings = Sample(sizes, measure, factor, x_totals, seeds.Next());
    double total = 0;
    double variance = 0;
    for (const Finding& finding : findings) {
      total += finding.total;
      variance += finding.variance;
    }
    const double half_width = kQuantile95 * std::sqrt(variance);
    const double allowed = precision.AllowedFor(total);
    if (round == kMaxRounds || (round > 0 && half_width <= allowed))
      return Estimate::Around(total, half_width);
    Grow(findings, total, std::pow(kSampleMargin * allowed / kQuantile95, 2), precision.min_rows,
         sizes);
    if (steps_of(sizes) > most_steps) return std::nullopt;
  }
}

}  // namespace tailors::internal
