#ifndef TAILORS_VARIANTS_ONE_TILER_H_
#define TAILORS_VARIANTS_ONE_TILER_H_

#include <string>

#include "tailors/tiling/tiler_registry.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// One tiler at both levels, in the dataflow's order: `naive`, `prescient`, `overbooked`, `refined`
// and users' own. Each of those tilers has its file in tiling/.
class OneTilerVariant : public Variant {
 public:
  explicit OneTilerVariant(std::string tiler) : tiler_(std::move(tiler)) {}

  Basis basis() const override { return BasisOfTiler(tiler_); }

  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override {
    TAILORS_ASSIGN_OR_RETURN(const SharedWork::TilerChoice choice,
                             work.Choose(tiler_, settings.architecture, settings.tiler));
    return VariantChoice{choice.tiling, choice.tax};
  }

 private:
  std::string tiler_;
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_ONE_TILER_H_
