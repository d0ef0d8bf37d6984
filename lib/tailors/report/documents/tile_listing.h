#ifndef TAILORS_REPORT_DOCUMENTS_TILE_LISTING_H_
#define TAILORS_REPORT_DOCUMENTS_TILE_LISTING_H_

#include <vector>

#include "tailors/config/settings.h"
#include "tailors/report/documents/tile_map.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// One operand's tiles at one level. It points into a trace.
struct TileListing {
  // Calls visit(tile row, slab, place in `tiles`) for each tile.
  absl::Status ForEach(absl::FunctionRef<absl::Status(Index, Index, Count)> visit) const;

  bool Overbooks(Count i) const { return tiles.occupancy[i] > capacity; }

  // Runs of nonzeros have no boxes, and so no map. `whole` is the operand.
  bool has_boxes() const { return !std::holds_alternative<Runs>(trace.cut); }
  Box BoxOf(Index row, Index slab) const;
  TileMap Map(Shape whole) const;

  bool in_glb;
  const char* level;
  const char* operand;
  const OperandTrace& trace;
  const TileSet& tiles;
  Count capacity;
};

// The listings of glb.a, glb.b, pe.a and pe.b. An operand that only streams through a buffer has no
// tiles there.
absl::StatusOr<std::vector<TileListing>> ListingsOf(const VariantTrace& variant,
                                                    const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_TILE_LISTING_H_
