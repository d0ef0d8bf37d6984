// Swiftiles assumes that occupancy grows in step with the tile size. On a band it grows with the
// square root, and on a power-law graph more slowly than the size. So each round measures
// excess = log(Q / capacity) at the current size, and the next size is the root of the line
// through the last two rounds in log-log space: the secant method.
#include "tailors/tiling/refined.h"

#include <cmath>

#include "tailors/tiling/sampling.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal {
namespace {

constexpr size_t kMaxRounds = 4;
constexpr Count kSampleFactor = 5;     // Times Swiftiles' own sample.
constexpr double kCloseEnough = 0.05;  // Of y.

// The slope is kept where noise cannot throw the next size far off.
constexpr double kMinSlope = 0.25;
constexpr double kMaxSlope = 1.5;

struct Round {
  Shape shape;
  double log_size = 0;
  double excess = 0;
  double rate_above_y = 0;

  auto Miss() const { return std::pair(std::abs(rate_above_y), std::abs(excess)); }
};

Round Measure(const TileRequest& request, Shape shape, const std::vector<Count>& samples) {
  const auto overbooked = std::count_if(samples.begin(), samples.end(),
                                        [&](Count sample) { return sample > request.capacity; });
  return {shape, std::log(static_cast<double>(shape.size())),
          std::log(Ratio(UpperQuantile(samples, request.options.y), request.capacity)),
          Ratio(overbooked, samples.size()) - request.options.y};
}

Shape Correct(const TileRequest& request, const Round& before, const Round& last) {
  const double slope = Ratio(last.excess - before.excess, last.log_size - before.log_size, 1);
  const double size =
      std::exp(last.log_size - last.excess / std::clamp(slope, kMinSlope, kMaxSlope));
  const Shape shape = request.ShapeOfSize(static_cast<Count>(std::min(size + 0.5, 0x1p62)));
  if (shape != last.shape) return shape;
  // Where tiles are nearly alike, one row more or less moves the rate though it hardly moves Q.
  return request.ShapeOfSize(last.rate_above_y > 0 ? shape.size() - 1 : shape.size() + shape.k);
}

}  // namespace

Shape RefinedTiler(const TileRequest& request, Tax& tax) {
  const SwiftilesSteps steps = RunSwiftiles(request, tax);
  if (steps.samples.empty()) return steps.target;
  const Count count = std::min(SampleSize(request.options), Count{1} << 60) * kSampleFactor;

  std::vector<Round> rounds;
  Round before = Measure(request, steps.initial, steps.samples);
  for (Shape shape = steps.target; rounds.size() < kMaxRounds;) {
    const Random random(request.options.seed, rounds.size() + 1);
    const Round last = Measure(request, shape, SampleTiles(request, shape, count, random, tax));
    rounds.push_back(last);
    shape = Correct(request, std::exchange(before, last), last);
    const auto tried = [&](const Round& round) { return round.shape == shape; };
    if (std::abs(last.rate_above_y) < kCloseEnough * request.options.y ||
        std::any_of(rounds.begin(), rounds.end(), tried))
      break;
  }
  return std::min_element(rounds.begin(), rounds.end(),
                          [](const Round& a, const Round& b) { return a.Miss() < b.Miss(); })
      ->shape;
}

}  // namespace tailors::internal
