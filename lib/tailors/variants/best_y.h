#ifndef TAILORS_VARIANTS_BEST_Y_H_
#define TAILORS_VARIANTS_BEST_Y_H_

#include <array>

#include "tailors/variants/variant.h"

namespace tailors::internal {

// The values of y that `best-y` and the paper's sweep try.
inline constexpr std::array kYLadder = {0.0, 0.02, 0.05, 0.1, 0.15, 0.22, 0.3,
                                        0.4, 0.5,  0.6,  0.7, 0.8,  0.9,  1.0};

// The tiles that Swiftiles chooses at one y, and the model's result for them.
struct YTrial {
  Tiling tiling;
  Tax tax;
  Evaluation evaluation;
};
absl::StatusOr<YTrial> TryY(SharedWork& work, const Settings& settings, double y);

// Swiftiles at the y that the model scores best, among kYLadder and the setting `y`. The tax adds
// up that of Swiftiles at every y, and that of measuring all the tiles of every candidate.
class BestYVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kModel; }
  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_BEST_Y_H_
