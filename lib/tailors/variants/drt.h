#ifndef TAILORS_VARIANTS_DRT_H_
#define TAILORS_VARIANTS_DRT_H_

#include "tailors/variants/beside_masks.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// Dynamic reflexive tiling: the tiles of tiling/grown.h. Its tax is the micro tiles that it
// measures: each of B's once, and each of A's once for every tile of B that it meets.
class DrtVariant : public Variant {
 public:
  Basis basis() const override { return Basis::kCapacities; }

  std::optional<Layout> LayoutOn(const Architecture& machine) const override {
    return GrowthOn(machine);
  }

  absl::StatusOr<VariantChoice> Choose(SharedWork& work, const Settings& settings) const override {
    TAILORS_ASSIGN_OR_RETURN(const Layout growth,
                             LayoutBesideMasks(work, settings.architecture, GrowthOn));
    TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work.Tiles(growth));
    return VariantChoice{growth,
                         {tiles.grown()->micro_tiles + std::get<Grown>(tiles.b->cut).micro_tiles,
                          TaxOfMeasuring(tiles).nonzeros}};
  }
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_DRT_H_
