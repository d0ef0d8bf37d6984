// Estimates the skip-ahead steps of all pairs of fibers from two lists, by importance sampling.
//
// Two long fibers, as a graph's hubs have, can take a thousand times the steps of a usual pair, so
// a uniform sample would be very noisy. Instead each fiber is drawn in proportion to a weight that
// grows with its length, and each pair's steps are divided by the two weights. The quotients are
// within a small factor of each other. The draws lie on a lattice with a random shift (Cranley and
// Patterson, 1976), so that they cover both lists evenly.
#include "tailors/product/fiber_pairs.h"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "tailors/base/job.h"
#include "tailors/product/fiber_lanes.h"
#include "tailors/product/skip_ahead.h"

namespace tailors::internal {
namespace {

// The weight of a fiber with one coordinate.
constexpr Count kLeastWeight = 4;
// The weight between entries of the guide table. At most three fibers end within one stride.
constexpr Count kGuideStride = 3 * kLeastWeight;

double WeightOf(const WeighedFibers& list, size_t fiber) {
  return static_cast<double>(list.weight_before[fiber + 1] - list.weight_before[fiber]);
}

// How many pairs to draw. Returns nothing if that is at least as many as there are, so that all
// pairs should be counted instead.
std::optional<double> DrawsAmong(const WeighedFibers& a, const WeighedFibers& b,
                                 double draws_per_weight) {
  const double draws = std::max(1.0, std::ceil(draws_per_weight * WeightOfPairs(a, b)));
  return draws < static_cast<double>(a.fibers.size() * b.fibers.size()) ? std::optional(draws)
                                                                        : std::nullopt;
}

Count StepsOfAllPairs(std::span<const Fiber> a, std::span<const Fiber> b) {
  constexpr size_t kFewPairs = 64;  // Walking these takes less time than filling the lanes.
  Count steps = 0;
  if (a.size() * b.size() <= kFewPairs) {
    for (const Fiber a_row : a) {
      for (const Fiber b_row : b) steps += SkipAheadSteps(a_row, b_row);
    }
    return steps;
  }
  FiberLanes lanes;
  for (size_t first = 0; first < a.size(); first += FiberLanes::kLanes) {
    StopIfAsked();
    lanes.Load(a.subspan(first, std::min(FiberLanes::kLanes, a.size() - first)));
    std::array<double, FiberLanes::kLanes> sums{};
    for (const Fiber b_row : b) lanes.AddSteps(b_row, 1, sums.data());
    for (const double sum : sums) steps += static_cast<Count>(sum);
  }
  return steps;
}

}  // namespace

size_t WeighedFibers::At(uint64_t position) const {
  const Count wanted = weight_before[0] + static_cast<Count>((Wide{position} * weight()) >> 64);
  size_t fiber = std::max(guide[wanted / kGuideStride], first_of_list) - first_of_list;
  for (Count step = 0; step < kGuideStride / kLeastWeight; ++step)
    fiber += weight_before[fiber + 1] <= wanted ? 1U : 0U;
  return fiber;
}

FiberList::FiberList(std::vector<Fiber> fibers) : fibers_(std::move(fibers)) {
  // Intersecting two fibers of length n takes about n steps, so a fiber's weight goes with √n.
  const auto weight_of = [](size_t length) {
    return static_cast<Count>(kLeastWeight * std::sqrt(static_cast<double>(length)));
  };
  static const auto kWeightsOfShortFibers = [&] {
    std::array<uint8_t, 256> weights{};
    for (size_t length = 0; length < weights.size(); ++length)
      weights[length] = static_cast<uint8_t>(weight_of(length));
    return weights;
  }();
  weight_before_.resize(fibers_.size() + 1);
  Count weight = 0;
  for (size_t i = 0; i < fibers_.size(); ++i) {
    const size_t length = fibers_[i].size();
    weight +=
        length < kWeightsOfShortFibers.size() ? kWeightsOfShortFibers[length] : weight_of(length);
    weight_before_[i + 1] = weight;
  }
  // A fiber writes the next entry even if that belongs to a later fiber, which then overwrites it.
  // That spares a branch.
  guide_.resize(CeilDiv(weight, kGuideStride) + 1);
  for (Count fiber = 0, next = 0; fiber < fibers_.size(); ++fiber) {
    const Count end = CeilDiv(weight_before_[fiber + 1], kGuideStride);
    guide_[next] = fiber;
    for (Count entry = next + 1; entry < end; ++entry) guide_[entry] = fiber;
    next = end;
  }
}

Count StepsOfFiberPairs(const WeighedFibers& a, const WeighedFibers& b, double draws_per_weight,
                        Random& random) {
  const std::optional<double> draws = DrawsAmong(a, b, draws_per_weight);
  if (!draws) return StepsOfAllPairs(a.fibers, b.fibers);
  // The lattice: positions in `a` are evenly spaced, and those in `b` advance by the golden ratio,
  // wrapping around.
  const auto count = static_cast<Count>(*draws);
  const uint64_t stride = ~uint64_t{0} / count;
  uint64_t a_position = random.Below(stride);
  uint64_t b_position = random.Next();
  double sum = 0;
  // A whole batch of pairs is looked up before any is intersected, so that the cache misses
  // overlap.
  constexpr Count kBatch = 32;
  struct Pair {
    const Fiber* a;
    const Fiber* b;
    double weight;
  };
  std::array<Pair, kBatch> batch;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  for (Count first = 0; first < count; first += kBatch) {
    if (first % 1024 == 1024 - kBatch) StopIfAsked();
    const std::span<Pair> drawn = std::span(batch).first(std::min(kBatch, count - first));
    for (Pair& pair : drawn) {
      const size_t i = a.At(std::exchange(a_position, a_position + stride));
      const size_t j = b.At(std::exchange(b_position, b_position + kGolden64));
      pair = {&a.fibers[i], &b.fibers[j], WeightOf(a, i) * WeightOf(b, j)};
      __builtin_prefetch(pair.a->data());
      __builtin_prefetch(pair.b->data());
    }
    for (const Pair& pair : drawn)
      sum += static_cast<double>(SkipAheadSteps(*pair.a, *pair.b)) / pair.weight;
  }
  // Rounding at random keeps the estimate unbiased, which matters when many small ones are added.
  return static_cast<Count>(sum / *draws * WeightOfPairs(a, b) + random.Unit());
}

}  // namespace tailors::internal
