#include "tailors/trace/row_sampler.h"

#include <bit>

#include "tailors/base/parallel.h"
#include "tailors/base/shuffle.h"

namespace tailors {
namespace {

constexpr Count kMinRowsPerStratum = 12;
constexpr int kMaxRounds = 4;
constexpr double kNormalQuantile = 1.96;
constexpr double kMargin = 0.7;  // Samples are sized for this share of the allowed half-width.

}  // namespace

// What a sample says of one stratum.
struct RowSampler::Finding {
  double total = 0;
  double variance = 0;  // Of `total`.
  double spread = 0;    // Rows × the standard deviation of a row about the ratio.
};

RowSampler::RowSampler(const Workload& workload) : multiplies_(workload.m()), strata_(64) {
  const Pattern& a = workload.a();
  const Pattern& b = workload.b_by_k();
  const std::vector<Index> cuts = a.CutRows(Count{1} << 16);
  ParallelFor(cuts.size() - 1, [&](size_t piece) {
    for (Index row = cuts[piece]; row < cuts[piece + 1]; ++row) {
      Count multiplies = 0;
      for (const Index k : a.Row(row)) multiplies += b.Row(k).size();
      multiplies_[row] = multiplies;
    }
  });
  for (Index row = 0; row < a.rows(); ++row) {
    if (multiplies_[row] == 0) continue;
    Stratum& stratum = strata_[static_cast<size_t>(std::bit_width(multiplies_[row])) - 1];
    stratum.rows.push_back(row);
    stratum.multiplies += static_cast<double>(multiplies_[row]);
  }
  std::erase_if(strata_, [](const Stratum& stratum) { return stratum.rows.empty(); });
}

std::vector<RowSampler::Finding> RowSampler::Sample(const std::vector<Count>& sizes,
                                                    absl::FunctionRef<Count(Index)> measure,
                                                    uint64_t seed) const {
  std::vector<Index> rows;
  for (size_t h = 0; h < strata_.size(); ++h) {
    Shuffle places(strata_[h].rows.size(), Random(seed, h));
    for (Count i = 0; i < sizes[h]; ++i) rows.push_back(strata_[h].rows[places.Next()]);
  }
  std::vector<double> values(rows.size());
  ParallelRanges(rows.size(), 4, [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) values[i] = static_cast<double>(measure(rows[i]));
  });

  std::vector<Finding> findings;
  size_t first = 0;
  for (size_t h = 0; h < strata_.size(); first += sizes[h++]) {
    const auto x = [&](size_t i) { return static_cast<double>(multiplies_[rows[i]]); };
    double sum_y = 0;
    double sum_x = 0;
    for (size_t i = first; i < first + sizes[h]; ++i) {
      sum_y += values[i];
      sum_x += x(i);
    }
    double squares = 0;
    for (size_t i = first; i < first + sizes[h]; ++i) {
      squares += std::pow(values[i] - sum_y / sum_x * x(i), 2);
    }
    const auto n = static_cast<double>(sizes[h]);
    const auto population = static_cast<double>(strata_[h].rows.size());
    const double spread = population * std::sqrt(Ratio(squares, n - 1));
    findings.push_back({sum_y * (strata_[h].multiplies / sum_x),
                        spread * spread * (1 / n - 1 / population), spread});
  }
  return findings;
}

Estimate RowSampler::Total(absl::FunctionRef<Count(Index)> measure, const Precision& precision,
                           uint64_t seed) const {
  std::vector<Count> sizes;
  double all_rows = 0;
  for (const Stratum& stratum : strata_) {
    sizes.push_back(std::min<Count>(stratum.rows.size(), kMinRowsPerStratum));
    all_rows += static_cast<double>(stratum.rows.size());
  }
  Random seeds(seed);
  for (int round = 0;; ++round) {
    const std::vector<Finding> findings = Sample(sizes, measure, seeds.Next());
    Finding sum;
    double census_variance = 0;  // What the finite populations take off the variance.
    for (size_t h = 0; h < findings.size(); ++h) {
      sum = {sum.total + findings[h].total, sum.variance + findings[h].variance,
             sum.spread + findings[h].spread};
      census_variance += Ratio(findings[h].spread * findings[h].spread, strata_[h].rows.size());
    }
    const double half_width = kNormalQuantile * std::sqrt(sum.variance);
    const double allowed = precision.half_width * std::max(sum.total, precision.least_total);
    if (round == kMaxRounds || (round > 0 && half_width <= allowed)) {
      const auto whole = [](double value) {
        return static_cast<Count>(std::llround(std::max(0.0, value)));
      };
      return {whole(sum.total), true, whole(sum.total - half_width), whole(sum.total + half_width)};
    }
    const double variance = std::pow(kMargin * allowed / kNormalQuantile, 2);
    for (size_t h = 0; h < sizes.size(); ++h) {
      const auto population = static_cast<double>(strata_[h].rows.size());
      // A small sample can miss a stratum's rare rows, so its share of the rows and of the total
      // sets a floor that does not rest on its spread.
      const double floor = static_cast<double>(precision.min_rows) *
                           (population / all_rows + Ratio(findings[h].total, sum.total)) / 2;
      const double neyman = Ratio(findings[h].spread * sum.spread, variance + census_variance);
      sizes[h] = std::max(
          sizes[h], static_cast<Count>(std::min(population, std::ceil(std::max(floor, neyman)))));
    }
  }
}

}  // namespace tailors
