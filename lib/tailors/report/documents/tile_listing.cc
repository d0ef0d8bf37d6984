#include "tailors/report/documents/tile_listing.h"

#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/loaded.h"
#include "tailors/tiling/locator.h"

namespace tailors::internal {

absl::Status TileListing::ForEach(
    absl::FunctionRef<absl::Status(Index, Index, Count)> visit) const {
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i)
      TAILORS_RETURN_IF_ERROR(visit(row, tiles.grid.indices()[i], i));
  }
  return absl::OkStatus();
}

Box TileListing::BoxOf(Index row, Index slab) const {
  return *BoxOfTile(trace.cut, trace.rows, in_glb, row, slab);
}

TileMap TileListing::Map(Shape whole) const {
  if (const Nest* nest = std::get_if<Nest>(&trace.cut)) {
    return {tiles, in_glb ? nest->rows.Outer() : nest->rows, in_glb ? nest->k.Outer() : nest->k,
            capacity};
  }
  std::vector<Box> boxes;
  boxes.reserve(tiles.size());
  for (Index i = 0; i < tiles.size(); ++i) boxes.push_back(BoxOf(i, tiles.grid.indices()[i]));
  return {boxes, tiles.occupancy, whole, capacity};
}

absl::StatusOr<std::vector<TileListing>> ListingsOf(const VariantTrace& variant,
                                                    const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(variant.chosen_settings));
  const Capacities capacities = CapacitiesFor(own.architecture, variant.tiles->tiling);
  const OperandTrace& a = *variant.tiles->a;
  const OperandTrace& b = *variant.tiles->b;
  static const TileSet none;
  const Stationary stationary = DataflowOf(own.architecture).stationary();
  return std::vector<TileListing>{
      {true, "glb", "a", a, stationary.StreamsThroughGlb(Side::kA) ? none : a.glb.tiles,
       capacities.glb_a},
      {true, "glb", "b", b, stationary.StreamsThroughGlb(Side::kB) ? none : b.glb.tiles,
       capacities.glb_b},
      {false, "pe", "a", a, stationary.StreamsThroughPes(Side::kA) ? none : a.pe.tiles,
       capacities.pe_a},
      {false, "pe", "b", b, stationary.StreamsThroughPes(Side::kB) ? none : b.pe.tiles,
       capacities.pe_b}};
}

}  // namespace tailors::internal
