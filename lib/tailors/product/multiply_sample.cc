#include "tailors/product/multiply_sample.h"

#include <limits>

namespace tailors::internal {
namespace {

constexpr Count kStrataPerTask = 1024;
constexpr double kLeastStrataPerRow = 8;  // Times Precision::min_rows, which is the pilot's size.
constexpr double kLeastStratum = 8;       // In multiplies.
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
    double values = 0;
    double squares = 0;
    double differences = 0;  // Squared.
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
  // Draws that all agree do not show that the rest do, so a few that differ are taken to have been
  // missed.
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
