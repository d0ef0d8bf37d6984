#ifndef TAILORS_VARIANTS_FIXED_H_
#define TAILORS_VARIANTS_FIXED_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The extents of the setting `tiles`.
class FixedVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kGiven; }

  absl::StatusOr<VariantChoice> Choose(SharedWork& /*work*/,
                                       const Settings& settings) const override {
    if (!settings.tiles) return WrongCall("the variant 'fixed' needs --tiles");
    return VariantChoice{*settings.tiles};
  }
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_FIXED_H_
