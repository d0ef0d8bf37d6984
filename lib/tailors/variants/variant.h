#ifndef TAILORS_VARIANTS_VARIANT_H_
#define TAILORS_VARIANTS_VARIANT_H_

#include <optional>

#include "tailors/tiling/basis.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

struct VariantChoice {
  Layout layout;
  Tax tax{};
  std::optional<double> chosen_y{};            // If the variant picks y for itself.
  std::vector<std::string> chosen_settings{};  // Each "KEY=VALUE", in place of the run's.
};

// A way to tile a whole workload. It only chooses: the engine then traces and evaluates every
// variant's tiles by the same rules. To add one, write its file and list it in registry.cc.
class Variant {
 public:
  virtual ~Variant() = default;

  // What the choice rests on. It tells which settings can move the tiles.
  virtual Basis basis() const = 0;

  // The variant's layout, if that follows from the machine alone, without the matrix. Under a
  // bitmap the sizes must still leave room for masks, so only the kind of tile can be relied on.
  virtual std::optional<Layout> LayoutOn(const Architecture& /*machine*/) const {
    return std::nullopt;
  }

  // Called from several threads. The same workload and settings must give the same choice.
  virtual absl::StatusOr<VariantChoice> Choose(SharedWork& work,
                                               const Settings& settings) const = 0;
};

// The tax of measuring every PE tile of both operands, which a search must do before the model can
// score a tiling.
inline Tax TaxOfMeasuring(const TilingTrace& trace) {
  const Distribution& a = trace.a->pe.occupancies;
  const Distribution& b = trace.b->pe.occupancies;
  return {a.tiles() + b.tiles(), a.nonzeros() + b.nonzeros()};
}

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_VARIANT_H_
