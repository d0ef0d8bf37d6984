#include "tailors/study/best_y.h"

#include "tailors/study/objective.h"

namespace tailors::internal {

absl::StatusOr<Tracer::Choice> ChooseBestY(Tracer& tracer, const Settings& settings,
                                           double& chosen_y) {
  std::vector<double> tries = {settings.tiler.y};
  std::remove_copy(kYLadder.begin(), kYLadder.end(), std::back_inserter(tries), settings.tiler.y);
  Tracer::Choice best;
  std::optional<Score> best_score;
  for (const double y : tries) {
    TilerOptions options = settings.tiler;
    options.y = y;
    TAILORS_ASSIGN_OR_RETURN(const Tracer::Choice choice,
                             tracer.Choose("swiftiles", settings.architecture.capacities, options));
    TAILORS_ASSIGN_OR_RETURN(const Evaluation evaluation, tracer.Evaluate(choice.tiling, settings));
    TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, tracer.Tiles(choice.tiling));
    best.tax += choice.tax;
    best.tax += TaxOfTracing(tiles);
    const Score score = ScoreOf(evaluation, settings.objective);
    if (best_score && score >= *best_score) continue;
    best_score = score;
    best.tiling = choice.tiling;
    chosen_y = y;
  }
  return best;
}

}  // namespace tailors::internal
