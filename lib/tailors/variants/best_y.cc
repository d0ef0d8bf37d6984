#include "tailors/variants/best_y.h"

#include "tailors/variants/score.h"

namespace tailors::internal {

absl::StatusOr<YTrial> TryY(SharedWork& work, const Settings& settings, double y) {
  TilerOptions options = settings.tiler;
  options.y = y;
  TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice,
                           work.Choose("swiftiles", settings.architecture, options));
  TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, work.Evaluate(choice.tiling, settings));
  return YTrial{choice.tiling, choice.tax, evaluation};
}

absl::StatusOr<VariantChoice> BestYVariant::Choose(SharedWork& work,
                                                   const Settings& settings) const {
  std::vector<double> tries = {settings.tiler.y};
  std::remove_copy(kYLadder.begin(), kYLadder.end(), std::back_inserter(tries), settings.tiler.y);
  VariantChoice best;
  Score best_score = kRuledOut;
  for (const double y : tries) {
    TAILORS_ASSIGN_OR_RETURN(const YTrial trial, TryY(work, settings, y));
    TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work.Tiles(trial.tiling));
    best.tax += trial.tax;
    best.tax += TaxOfMeasuring(tiles);
    const Score score = Score::Of(trial.evaluation, settings.objective);
    if (score >= best_score) continue;
    best_score = score;
    best.layout = trial.tiling;
    best.chosen_y = y;
  }
  return best;
}

}  // namespace tailors::internal
