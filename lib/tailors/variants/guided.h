#ifndef TAILORS_VARIANTS_GUIDED_H_
#define TAILORS_VARIANTS_GUIDED_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The tiling that the model scores best, of the paper's three in both shapes and of those that
// a bounded search reaches. On an idealised machine the search passes over tilings with caveats.
class GuidedVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kModel; }
  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_H_
