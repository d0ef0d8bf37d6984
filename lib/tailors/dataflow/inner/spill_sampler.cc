#include "tailors/dataflow/inner/spill_sampler.h"

#include <numeric>

namespace tailors::internal::inner {
namespace {

constexpr Count kLeastDraws = 16;
constexpr Count kFreeSteps =
    20'000;  // What any row may spend on walks, beside its product's steps.

}  // namespace

SpillSampler::SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort)
    : tiled_(tiled),
      b_words_(b_words),
      product_(tiled.workload.a(), b_words),
      a_has_tile_(tiled.a_nest.k.tiles()) {
  // Blocks with many tiles hold more of the outputs, and a walk starts halfway on average.
  const Pattern& grid = tiled.b_tiles.grid;
  double squares = 0;
  for (Index block = 0; block < grid.rows(); ++block)
    squares += std::pow(static_cast<double>(grid.Row(block).size()), 2);
  constexpr double kStepsToDraw = 100;
  draws_per_step_ = effort / (kStepsToDraw + Ratio(squares, 2 * grid.nonzeros()));
}

Count SpillSampler::SpillsOf(PickedOutput output) const {
  const Axis k = tiled_.a_nest.k;
  const std::span<const Index> slabs =
      tiled_.b_tiles.grid.Row(tiled_.b_nest.rows.TileOf(output.column));
  Index counted = k.OuterOf(output.k);
  Count spills = 0;
  for (auto slab = std::lower_bound(slabs.begin(), slabs.end(), Count{counted + 1} * k.per_outer());
       slab != slabs.end(); ++slab) {
    // GLB slabs rise, so the last active one is the largest.
    const Index active = std::max(counted, k.ParentOf(*slab) * a_has_tile_[*slab]);
    spills += active != counted ? 1 : 0;
    counted = active;
  }
  return spills;
}

RowSampler::Measure SpillSampler::Spills(Index row, Random random) {
  const Count outputs = product_.CountRows({row, row + 1}).nonzeros;
  const Count steps = kFreeSteps + b_words_.Steps(tiled_.workload.a().Row(row));
  const auto affordable = static_cast<Count>(static_cast<double>(steps) * draws_per_step_);
  std::vector<Count> ordinals(std::min(outputs, std::max(kLeastDraws, affordable)));
  const bool all = ordinals.size() == outputs;
  if (all) {
    std::iota(ordinals.begin(), ordinals.end(), 0);
  } else {
    for (Count& ordinal : ordinals) ordinal = random.Below(outputs);
    std::sort(ordinals.begin(), ordinals.end());
  }

  const std::span<const Index> a_slabs = tiled_.a_tiles.grid.Row(tiled_.a_nest.rows.TileOf(row));
  for (const Index slab : a_slabs) a_has_tile_[slab] = 1;
  double sum = 0;
  double squares = 0;
  for (const PickedOutput output : product_.PickOutputs(row, ordinals)) {
    const auto spills = static_cast<double>(SpillsOf(output));
    sum += spills;
    squares += spills * spills;
  }
  for (const Index slab : a_slabs) a_has_tile_[slab] = 0;

  if (all) return {sum, 0};
  const auto n = static_cast<double>(ordinals.size());
  const double scale = static_cast<double>(outputs) / n;
  return {scale * sum, scale * scale * std::max(0.0, n * squares - sum * sum) / (n - 1)};
}

}  // namespace tailors::internal::inner
