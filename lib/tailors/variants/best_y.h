#ifndef TAILORS_VARIANTS_BEST_Y_H_
#define TAILORS_VARIANTS_BEST_Y_H_

#include <array>

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The values of y that `best-y` and the paper's sweep try.
inline constexpr std::array kYLadder = {0.0, 0.02, 0.05, 0.1, 0.15, 0.22, 0.3,
                                        0.4, 0.5,  0.6,  0.7, 0.8,  0.9,  1.0};

// What Swiftiles chooses at one y, and what the model makes of it.
struct YTrial {
  Tiling tiling;
  Tax tax;
  Evaluation evaluation;
};
absl::StatusOr<YTrial> TryY(SharedWork& work, const Settings& settings, double y);

// Swiftiles at whichever y, of the ladder and the setting, the model scores best. The tax is that
// of all the tries, with every tile that they traced.
class BestYVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kModel; }
  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_BEST_Y_H_
