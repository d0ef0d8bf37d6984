#ifndef TAILORS_VARIANTS_UNTILED_H_
#define TAILORS_VARIANTS_UNTILED_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// Each operand as one tile at both levels, however far that overbooks. With a cache, it is Gamma.
class UntiledVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kGiven; }

  absl::StatusOr<VariantChoice> Choose(SharedWork& /*work*/,
                                       const Settings& /*settings*/) const override {
    constexpr Extents kWhole = {kMaxIndex, kMaxIndex, kMaxIndex};
    return VariantChoice{Tiling{kWhole, kWhole}};
  }
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_UNTILED_H_
