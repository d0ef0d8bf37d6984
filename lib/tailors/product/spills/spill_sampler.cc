// Estimates a row's spills by multiplying it twice. The first pass counts its outputs. Some of
// their ordinals are then drawn with replacement, as many as the row can afford, and the second
// pass finds those outputs. LaterSlabs gives the spills of each, and their mean is scaled up to the
// whole row.
#include "tailors/product/spills/spill_sampler.h"

#include <numeric>

namespace tailors::internal {
namespace {

constexpr Count kLeastDraws = 16;

}  // namespace

SpillSampler::SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort)
    : SpillSampler(tiled, b_words, effort, std::make_shared<const SlabBitmaps>(tiled), false) {}

SpillSampler::SpillSampler(const TiledProduct& tiled, const WordRows& b_words, double effort,
                           std::shared_ptr<const SlabBitmaps> bitmaps, bool skips_diagonal)
    : tiled_(tiled),
      b_words_(b_words),
      product_(tiled.workload.a(), b_words),
      bitmaps_(std::move(bitmaps)),
      later_(tiled, *bitmaps_, skips_diagonal) {
  // Estimate what finding one output's spills costs. LaterSlabs walks the bitmap or the list of B's
  // tiles for the output's block, from halfway along on average. Blocks with many tiles hold more
  // of the outputs, so each block is weighted by its tiles.
  const Pattern& grid = tiled.b_tiles.grid;
  double walks = 0;
  for (Index block = 0; block < grid.rows(); ++block) {
    const size_t tiles = grid.Row(block).size();
    walks +=
        static_cast<double>(tiles * (bitmaps_->Of(block) != nullptr ? bitmaps_->words() : tiles));
  }
  constexpr double kStepsToDraw = 100;  // The cost of a draw beside that walk.
  draws_per_step_ = effort / (kStepsToDraw + Ratio(walks, 2 * grid.nonzeros()));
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

  double sum = 0;
  double squares = 0;
  for (const PickedOutput output : product_.PickOutputs(row, ordinals)) {
    const auto spills = static_cast<double>(later_.SpillsOf(row, output.k, output.column));
    sum += spills;
    squares += spills * spills;
  }

  if (all) return {sum, 0};
  const auto n = static_cast<double>(ordinals.size());
  const double scale = static_cast<double>(outputs) / n;
  return {scale * sum, scale * scale * std::max(0.0, n * squares - sum * sum) / (n - 1)};
}

}  // namespace tailors::internal
