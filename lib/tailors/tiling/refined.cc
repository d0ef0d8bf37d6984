// Searches for the tile size at which Q, the occupancy that a share y of the tiles exceed, equals
// the buffer's capacity.
//
// Swiftiles gets there in one step, by assuming that occupancy is proportional to the tile size.
// But in a banded matrix it grows with the square root of the size, and in a power-law graph also
// more slowly than the size. So each round samples tiles at the current size, and measures excess =
// log(Q / capacity). The next size is where the line through the last two rounds, of excess against
// log(size), crosses zero: the secant method. The answer is the round whose share of overbooked
// tiles was closest to y.
#include "tailors/tiling/refined.h"

#include <cmath>

#include "tailors/tiling/sampling.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal {
namespace {

constexpr size_t kMaxRounds = 4;
constexpr Count kSampleFactor = 5;     // A round draws this many times Swiftiles' sample.
constexpr double kCloseEnough = 0.05;  // Stop once the overbooking rate is within this share of y.

// The secant's slope is clamped to this range, so that sampling noise cannot throw the next size
// far off. Swiftiles assumes a slope of 1.
constexpr double kMinSlope = 0.25;
constexpr double kMaxSlope = 1.5;

// What a sample of tiles of one shape showed.
struct Round {
  Shape shape;
  double log_size = 0;
  double excess = 0;        // log(Q / capacity), with any mask in Q.
  double rate_above_y = 0;  // The share of the sample that overbooks, minus y.

  // How far the round is from the goal: by its rate, with ties broken by its excess.
  auto Miss() const { return std::pair(std::abs(rate_above_y), std::abs(excess)); }
};

Round Measure(const TileRequest& request, Shape shape, const std::vector<Count>& samples) {
  const auto overbooked = std::count_if(samples.begin(), samples.end(), [&](Count sample) {
    return sample > request.CapacityAt(shape);
  });
  return {shape, std::log(static_cast<double>(shape.size())),
          std::log(Ratio(UpperQuantile(samples, request.options.y) + request.MaskAt(shape),
                         request.capacity)),
          Ratio(overbooked, samples.size()) - request.options.y};
}

// The shape to try next.
Shape Correct(const TileRequest& request, const Round& before, const Round& last) {
  const double slope = Ratio(last.excess - before.excess, last.log_size - before.log_size, 1);
  const double size =
      std::exp(last.log_size - last.excess / std::clamp(slope, kMinSlope, kMaxSlope));
  const Shape shape = request.ShapeOfSize(static_cast<Count>(std::min(size + 0.5, 0x1p62)));
  if (shape != last.shape) return shape;
  // The correction was too small to change the shape, so take the next smaller or larger one. Where
  // tiles are nearly alike, one row more or less changes the overbooking rate, though it hardly
  // changes Q.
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
