// Estimates the skip-ahead steps of many blocks at once, by sampling pairs of fibers.
//
// Up to 32 tiles of A share the lanes of a FiberLanes, so that one pass over a fiber of B serves
// them all. Each tile's fibers are sorted by length, and dealt to its lanes in *layers*: the first
// layer has the longest fibers of every tile, and so on. A draw picks a layer and a fiber of B, by
// weight and on a lattice, as fiber_pairs.cc picks two fibers. The draws are then intersected layer
// by layer, so that each layer is loaded into the lanes only once.
#include "tailors/product/block_steps.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"
#include "tailors/base/search.h"

namespace tailors::internal {
namespace {

constexpr size_t kLanes = FiberLanes::kLanes;
// What intersecting a fiber of B with a layer costs: see Accuracy::work_limit.
constexpr double kWorkPerDraw = 20;
constexpr double kWorkPerCoordinate = 2;
// Loading a layer takes far longer than a draw. So where layers are many and draws are few, each
// half of the sample draws only from the layers at this many evenly spaced points of the cumulative
// weight. All tiles of B share those points.
constexpr double kSharedLayers = 192;

// Adds up the lanes of each tile, in place.
std::span<const double> SumsByTile(std::span<double> sums, size_t tiles, size_t lanes_of_a_tile) {
  for (size_t tile = 0; tile < tiles && lanes_of_a_tile > 1; ++tile) {
    const std::span<const double> own = sums.subspan(tile * lanes_of_a_tile, lanes_of_a_tile);
    sums[tile] = std::accumulate(own.begin(), own.end(), 0.0);
  }
  return sums.first(tiles);
}

// Sets `sorted` to the fibers, longest first, and otherwise in their own order.
void SortByLength(std::span<const Fiber> fibers, std::vector<Fiber>& sorted) {
  constexpr size_t kLong = 63;
  constexpr size_t kFewFibers = 16;
  // A tile's fibers lie in one array, so their addresses break ties in the same way in every run.
  const auto longer = [](Fiber x, Fiber y) {
    return x.size() != y.size() ? x.size() > y.size() : std::less()(x.data(), y.data());
  };
  size_t unsorted = fibers.size();
  if (fibers.size() <= kFewFibers) {
    sorted.assign(fibers.begin(), fibers.end());
  } else {
    const auto key = [&](Fiber fiber) { return kLong - std::min(kLong, fiber.size()); };
    unsorted = CountingSort(fibers, kLong + 1, key, sorted)[0];
  }
  std::ranges::sort(std::span(sorted).first(unsorted), longer);
}

}  // namespace

void BlockSteps::MakeLayers(std::span<const WeighedFibers> a) {
  lanes_of_a_tile_ = kLanes / a.size();
  size_t most = 0;
  for (const WeighedFibers& tile : a) most = std::max(most, tile.fibers.size());
  layers_.assign(CeilDiv(most, lanes_of_a_tile_), {});
  weight_before_.assign(layers_.size() + 1, 0);
  for (size_t tile = 0; tile < a.size(); ++tile) {
    SortByLength(a[tile].fibers, sorted_);
    for (size_t i = 0, layer = 0; i < sorted_.size(); ++layer) {
      for (size_t lane = 0; lane < lanes_of_a_tile_ && i < sorted_.size(); ++lane, ++i) {
        layers_[layer][tile * lanes_of_a_tile_ + lane] = sorted_[i];
        weight_before_[layer + 1] += static_cast<Index>(sorted_[i].size());
      }
    }
  }
  // A layer's weight, like a fiber's, is the square root of the number of its coordinates.
  for (size_t i = 1; i < weight_before_.size(); ++i)
    weight_before_[i] = weight_before_[i - 1] + std::sqrt(weight_before_[i]);
}

void BlockSteps::DrawFor(size_t place, const TileOfB& b, double weight_of_a, Random& random) {
  const auto weight_of_b = static_cast<double>(b.fibers.weight());
  const double draws = std::max(1.0, std::ceil(b.draws_per_weight * weight_of_a * weight_of_b / 2));
  // Count all pairs of a layer and a fiber if sampling would be no cheaper. Each half of the sample
  // has `draws` draws, and a draw costs about twice as much as a pair that is taken in order.
  if (4 * draws >= static_cast<double>(layers_.size() * b.fibers.fibers.size()))
    return in_full_.push_back(place);
  const double spacing = weight_before_.back() / draws;
  const bool shares_layers =
      static_cast<double>(layers_.size()) > 2 * kSharedLayers && 4 * draws < kSharedLayers;
  const double step = weight_before_.back() / kSharedLayers;
  for (size_t half = 0; half < 2; ++half) {
    const double start = random.Unit();
    uint64_t b_position = random.Next();
    size_t layer = 0;
    for (Count i = 0; i < static_cast<Count>(draws); ++i) {
      double point = (start + static_cast<double>(i)) * spacing;
      if (shares_layers) point = (std::floor(point / step) + shared_starts_[half]) * step;
      layer += CountBelow(
          std::span<const double>(weight_before_).first(layers_.size()).subspan(layer + 1), point);
      const size_t j = b.fibers.At(std::exchange(b_position, b_position + kGolden64));
      const double weights =
          (weight_before_[layer + 1] - weight_before_[layer]) *
          static_cast<double>(b.fibers.weight_before[j + 1] - b.fibers.weight_before[j]);
      draws_.push_back({&b.fibers.fibers[j], spacing * weight_of_b / weights,
                        static_cast<Index>(layer), static_cast<Index>(2 * place + half)});
    }
  }
}

double BlockSteps::Intersect(std::span<const TileOfB> b) {
  const std::vector<size_t> ends = CountingSort(
      draws_, layers_.size(), [](const Draw& draw) { return draw.layer; }, by_layer_);
  sums_.assign(2 * b.size(), {});
  double work = 0;
  const auto add = [&](Fiber fiber, double weight, size_t sums) {
    lanes_.AddSteps(fiber, weight, sums_[sums].data());
    work += kWorkPerDraw + kWorkPerCoordinate * static_cast<double>(fiber.size());
  };
  for (size_t layer = 0, next = 0; layer < layers_.size(); ++layer) {
    if (in_full_.empty() && next == ends[layer]) continue;
    StopIfAsked();
    lanes_.Load(layers_[layer]);
    for (; next < ends[layer]; ++next)
      add(*by_layer_[next].fiber, by_layer_[next].weight, by_layer_[next].sums);
    for (const size_t place : in_full_) {
      for (const Fiber fiber : b[place].fibers.fibers) add(fiber, 1, 2 * place);
    }
  }
  return work;
}

double BlockSteps::Estimate(std::span<const WeighedFibers> a, std::span<const TileOfB> b,
                            Random& random, absl::FunctionRef<void(const Blocks&)> take) {
  double work = 0;
  for (size_t first = 0; first < a.size(); first += kLanes) {
    const std::span<const WeighedFibers> tiles =
        a.subspan(first, std::min(kLanes, a.size() - first));
    MakeLayers(tiles);
    Count weight = 0;
    for (const WeighedFibers& tile : tiles) weight += tile.weight();
    draws_.clear();
    shared_starts_ = {random.Unit(), random.Unit()};
    in_full_.clear();
    for (size_t place = 0; place < b.size(); ++place)
      DrawFor(place, b[place], Ratio(weight, tiles.size()), random);
    work += Intersect(b);

    auto next_in_full = in_full_.begin();
    for (size_t place = 0; place < b.size(); ++place) {
      const bool sampled = next_in_full == in_full_.end() || *next_in_full != place;
      next_in_full += sampled ? 0 : 1;
      const auto first_half = SumsByTile(sums_[2 * place], tiles.size(), lanes_of_a_tile_);
      take({first,
            place,
            {first_half, sampled ? SumsByTile(sums_[2 * place + 1], tiles.size(), lanes_of_a_tile_)
                                 : first_half},
            sampled});
    }
  }
  return work;
}

}  // namespace tailors::internal
