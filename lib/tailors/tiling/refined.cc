// Swiftiles assumes that occupancy grows in step with the tile size. On a band it grows with the
// square root, and on a power-law graph more slowly than the size. So each round measures
// excess = log(Q / capacity) at the current size, and the next size is the root of the line
// through the last two rounds in log-log space: the secant method.
#include "tailors/tiling/refined.h"

#include <cmath>

#include "tailors/tiling/sampling.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors {
namespace {

constexpr int kMaxRounds = 4;
constexpr Count kSampleFactor = 3;    // Times Swiftiles' own sample.
constexpr double kCloseEnough = 0.1;  // Of y.

// The slope is kept where noise cannot throw the next size far off.
constexpr double kMinSlope = 0.25;
constexpr double kMaxSlope = 1.5;

struct Round {
  Shape shape;
  double log_size = 0;
  double excess = 0;
  double rate_error = 0;
};

Round Measure(const TileRequest& request, Shape shape, const std::vector<Count>& samples) {
  const auto overbooked = std::count_if(samples.begin(), samples.end(),
                                        [&](Count sample) { return sample > request.capacity; });
  return {shape, std::log(static_cast<double>(shape.size())),
          std::log(Ratio(UpperQuantile(samples, request.options.y), request.capacity)),
          std::abs(Ratio(overbooked, samples.size()) - request.options.y)};
}

Shape Correct(const TileRequest& request, const Round& before, const Round& last) {
  const double slope = Ratio(last.excess - before.excess, last.log_size - before.log_size, 1);
  const double size =
      std::exp(last.log_size - last.excess / std::clamp(slope, kMinSlope, kMaxSlope));
  return request.ShapeOfSize(static_cast<Count>(std::min(size + 0.5, 0x1p62)));
}

}  // namespace

Shape RefinedTiler(const TileRequest& request, Tax& tax) {
  const SwiftilesSteps steps = RunSwiftiles(request, tax);
  if (steps.samples.empty()) return steps.target;
  const Count count = std::min(SampleSize(request.options), Count{1} << 60) * kSampleFactor;

  Round before = Measure(request, steps.initial, steps.samples);
  Shape shape = steps.target;
  std::optional<Round> best;
  for (uint64_t round = 1; round <= kMaxRounds; ++round) {
    const Round last =
        Measure(request, shape,
                SampleTiles(request, shape, count, Random(request.options.seed, round), tax));
    if (!best || std::pair(last.rate_error, std::abs(last.excess)) <
                     std::pair(best->rate_error, std::abs(best->excess))) {
      best = last;
    }
    shape = Correct(request, before, last);
    if (last.rate_error < kCloseEnough * request.options.y || shape == last.shape) break;
    before = last;
  }
  return best ? best->shape : shape;
}

}  // namespace tailors
