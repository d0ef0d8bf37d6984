#ifndef TAILORS_VARIANTS_TUNED_H_
#define TAILORS_VARIANTS_TUNED_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The tilings that TunedVariant chooses among, named for the shape of their GLB tiles.
struct TunedCandidates {
  Tiling square;
  Tiling full_width;
  Tiling flat;
  Tiling prescient;  // That of the variant `prescient`.
  Tax tax;           // Of finding them.
};
absl::StatusOr<TunedCandidates> CandidatesOfTuned(SharedWork& work, const Architecture& machine);

// Tiles that are tuned for each matrix, as in ExTensor's own evaluation: the best by the model of a
// few grids. `guided` searches far more widely, and takes many times as long.
class TunedVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kModel; }

  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_TUNED_H_
