// Estimates a sum over the outputs of Z by stratified sampling of the multiplies.
//
// 1. The numbered multiplies are cut into strata of equal width, and two are drawn from each.
// 2. A drawn multiply has its output's value if it is the first to reach that output (see
//    MultiplyDrawer), and otherwise the value 0. So every output is counted once.
// 3. The total is the sum of the drawn values times half the width of a stratum. The differences
//    between the two draws of each stratum give its variance.
//
// A pilot sample sets the number of strata for a fresh one. That is repeated until the interval is
// narrow enough, and the last sample alone gives the answer.
#include "tailors/product/multiply_sample.h"

#include <limits>

namespace tailors::internal {
namespace {

constexpr Count kStrataPerTask = 1024;
// A sample has at least this many times the pilot's strata, which are Precision::min_rows.
constexpr double kLeastStrataPerRow = 8;
// Sampling multiplies is not worth while if a stratum would have fewer of them than this.
constexpr double kLeastStratum = 8;
constexpr uint64_t kMostRounds = 4;

}  // namespace

MultiplySample::MultiplySample(const Workload& workload, MultiplyNumbers numbers, Weigher weigh,
                               const Precision& precision, double margin, uint64_t seed)
    : workload_(workload),
      numbers_(numbers),
      weigh_(weigh),
      precision_(precision),
      margin_(margin),
      seed_(seed) {
  const auto strata = static_cast<double>(std::max<Count>(precision.min_rows, 1));
  if (strata * kLeastStrataPerRow * kLeastStratum <= static_cast<double>(numbers.before.back()))
    pilot_ = Sample(strata, 0);
}

MultiplySample::Finding MultiplySample::Sample(double strata, uint64_t round) const {
  const Count multiplies = numbers_.before.back();
  const auto width = static_cast<Count>(std::max(1.0, Ratio(multiplies, strata)));
  const Count count = CeilDiv(multiplies, width);
  struct Sums {
    double values = 0;       // Of the drawn values.
    double squares = 0;      // Of their squares.
    double differences = 0;  // Of the squared difference between each stratum's two draws.
    double steps = 0;
  };
  std::vector<Sums> by_task(CeilDiv(count, kStrataPerTask));
  ParallelRanges(count, kStrataPerTask, [&](size_t first, size_t last) {
    Random random(Random(seed_, round).Next(), first);
    std::vector<Count> numbers;
    numbers.reserve(2 * (last - first));
    for (Count stratum = first; stratum < last; ++stratum) {
      const auto [low, high] = std::minmax({random.Below(width), random.Below(width)});
      numbers.insert(numbers.end(), {stratum * width + low, stratum * width + high});
    }
    // The last stratum may reach past the end, where there are no outputs.
    while (!numbers.empty() && numbers.back() >= multiplies) numbers.pop_back();
    MultiplyDrawer& drawer = drawers_.Local(workload_, numbers_, kMaxIndex);
    const std::span<const DrawnOutput> outputs = drawer.FirstAmong(numbers);
    std::vector<double> values(outputs.size());
    Sums sums{.steps = static_cast<double>(drawer.steps() + weigh_(outputs, values))};
    std::vector<double> differences(last - first);
    for (size_t i = 0; i < outputs.size(); ++i) {
      sums.values += values[i];
      sums.squares += values[i] * values[i];
      differences[outputs[i].draw / 2] += outputs[i].draw % 2 == 0 ? values[i] : -values[i];
    }
    for (const double difference : differences) sums.differences += difference * difference;
    by_task[first / kStrataPerTask] = sums;
  });
  Sums all;
  for (const Sums& sums : by_task) {
    for (const auto field : {&Sums::values, &Sums::squares, &Sums::differences, &Sums::steps})
      all.*field += sums.*field;
  }
  // Even if the two draws agree in every stratum, rare multiplies with other values may have been
  // missed. So the variance includes this many unseen differences, each the size of a typical
  // nonzero value and at least 1.
  constexpr double kUnseen = 3;
  const double unseen =
      kUnseen * std::max(1.0, Ratio(all.squares, all.values) * Ratio(all.squares, all.values));
  const double weight = static_cast<double>(width) / 2;
  return {static_cast<double>(count), weight * all.values,
          weight * weight * (all.differences + unseen), all.steps};
}

double MultiplySample::Allowed(const Finding& finding) const {
  return precision_.AllowedFor(std::max(finding.total, 1.0));
}

// Assumes that the variance is inversely proportional to the number of strata. That overstates the
// need if `finding` drew no nonzero value: its variance is then the unseen part alone, which falls
// with the square.
double MultiplySample::StrataAfter(const Finding& finding) const {
  const double wanted = std::pow(margin_ * Allowed(finding) / kNormal95, 2);
  return std::max(finding.strata * finding.variance / wanted,
                  kLeastStrataPerRow * static_cast<double>(precision_.min_rows));
}

double MultiplySample::StepsAfter(const Finding& finding) const {
  return finding.steps * Ratio(StrataAfter(finding), finding.strata);
}

double MultiplySample::steps() const {
  if (pilot_.strata == 0 ||
      StrataAfter(pilot_) * kLeastStratum > static_cast<double>(numbers_.before.back()))
    return std::numeric_limits<double>::infinity();
  return StepsAfter(pilot_);
}

std::optional<Estimate> MultiplySample::Total(Worth worth) const {
  Finding finding = pilot_;
  for (uint64_t round = 1;; ++round) {
    if (!worth(StepsAfter(finding))) return std::nullopt;
    finding = Sample(StrataAfter(finding), round);
    const double half_width = kNormal95 * std::sqrt(finding.variance);
    if (round == kMostRounds || half_width <= Allowed(finding))
      return Estimate::Around(finding.total, half_width);
  }
}

}  // namespace tailors::internal
