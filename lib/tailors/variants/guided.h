#ifndef TAILORS_VARIANTS_GUIDED_H_
#define TAILORS_VARIANTS_GUIDED_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The tiles that the model scores best, of those that a bounded search reaches and those of the
// other variants. On request it chooses the dataflow and the GLB's split too.
class GuidedVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kModel; }
  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_GUIDED_H_
