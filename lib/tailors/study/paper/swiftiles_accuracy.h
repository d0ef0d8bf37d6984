#ifndef TAILORS_STUDY_PAPER_SWIFTILES_ACCURACY_H_
#define TAILORS_STUDY_PAPER_SWIFTILES_ACCURACY_H_

#include <vector>

#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// How far the overbooking rate is from y at one k, which may be TilerOptions::kAllTiles.
struct RateError {
  Count k = 0;
  double mean_error = 0;
};

// Percentiles 0 to 100 of the tiles' occupancies: at Swiftiles' initial shape, as predicted for the
// target shape by scaling those, and as observed at the target shape.
struct SwiftilesPercentiles {
  std::vector<Count> initial;
  std::vector<Count> predicted;
  std::vector<Count> observed;
};

// How well Swiftiles hits its target rate on one operand and buffer.
struct SwiftilesAccuracy {
  Count capacity = 0;
  Count tiles = 0;
  double initial_rate = 0;  // Before and after scaling, with all tiles sampled (Fig. 11).
  double scaled_rate = 0;
  std::vector<RateError> error_by_k;  // Fig. 12.
  SwiftilesPercentiles percentiles;   // Fig. 13.
};

// Errors are means over `seeds` seeds.
SwiftilesAccuracy MeasureSwiftiles(const Pattern& operand, Count capacity,
                                   const TilerOptions& options, Count seeds);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_PAPER_SWIFTILES_ACCURACY_H_
