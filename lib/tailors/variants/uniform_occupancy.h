#ifndef TAILORS_VARIANTS_UNIFORM_OCCUPANCY_H_
#define TAILORS_VARIANTS_UNIFORM_OCCUPANCY_H_

#include "tailors/variants/variant.h"

namespace tailors::internal {

// Runs of nonzeros, each as long as its buffer. They share no coordinates, so to find its operands
// each stationary tile walks the whole moving operand (section 2.2.2 of the paper). That is the
// tax.
class UniformOccupancyVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kCapacities; }
  std::optional<Layout> LayoutOn(const Architecture& machine) const override;
  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

// The runs that fill a machine's capacities.
Layout RunsOn(const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_UNIFORM_OCCUPANCY_H_
