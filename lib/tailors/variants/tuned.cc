#include "tailors/variants/tuned.h"

namespace tailors::internal {

absl::StatusOr<VariantChoice> TunedVariant::Choose(SharedWork& work,
                                                   const Settings& settings) const {
  TAILORS_ASSIGN_OR_RETURN(const auto choice, work.Choose("prescient", settings.architecture,
                                                          {.shape = ShapeRule::kSquare}));
  return VariantChoice{choice.tiling, choice.tax};
}

}  // namespace tailors::internal
