// The variant `best-y`. It runs Swiftiles at the setting's y and then at each y of kYLadder, and
// keeps the tiles that the model scores best. A candidate is scored in full only if MayBeat()
// cannot rule it out.

#include "tailors/variants/best_y.h"

#include "tailors/variants/score.h"
#include "tailors/variants/screening.h"

namespace tailors::internal {

namespace {

absl::StatusOr<SharedWork::TilerChoice> SwiftilesAt(double y, SharedWork& work,
                                                    const Settings& settings) {
  TilerOptions options = settings.tiler;
  options.y = y;
  return work.Choose("swiftiles", settings.architecture, options);
}

}  // namespace

absl::StatusOr<YTrial> TryY(SharedWork& work, const Settings& settings, double y) {
  TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice, SwiftilesAt(y, work, settings));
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
    TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice, SwiftilesAt(y, work, settings));
    TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles,
                             work.TilesToScore(choice.tiling, settings.architecture));
    best.tax += choice.tax;
    best.tax += TaxOfMeasuring(tiles);
    if (best_score < kRuledOut) {
      TAILORS_ASSIGN_OR_RETURN(const bool may_win,
                               MayBeat(work, tiles, settings, best_score.objective));
      if (!may_win) continue;
    }
    TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, work.Evaluate(choice.tiling, settings));
    const Score score = Score::Of(evaluation, settings.objective);
    if (score >= best_score) continue;
    best_score = score;
    best.layout = choice.tiling;
    best.chosen_y = y;
  }
  return best;
}

}  // namespace tailors::internal
