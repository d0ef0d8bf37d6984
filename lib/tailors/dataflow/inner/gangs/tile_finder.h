#ifndef TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_

#include <optional>
#include <vector>

#include "tailors/trace/operand_trace.h"

namespace tailors::internal::inner {

// The Load of each PE tile in some rows of tiles, indexed by the tile's place in the operand's
// whole grid. It either refers to the trace's TileSet, or owns one for just those rows.
class PeLoads {
 public:
  explicit PeLoads(const TileSet& all) : all_(&all) {}
  PeLoads(TileSet some, Count first_place) : some_(std::move(some)), first_place_(first_place) {}

  Load operator[](Count place) const {
    return (all_ != nullptr ? *all_ : some_).LoadAt(place - first_place_);
  }

 private:
  const TileSet* all_ = nullptr;
  TileSet some_;
  Count first_place_ = 0;
};

// Looks up one operand's tiles in its trace. If the trace is only an outline (see OperandTrace),
// what it lacks is counted from the matrix.
class TileFinder {
 public:
  struct PeTile {
    Index row = 0;
    Index slab = 0;
    Load load;
  };

  // `matrix` and `trace` must outlive this object.
  TileFinder(const Pattern& matrix, const OperandTrace& trace) : matrix_(matrix), trace_(trace) {}

  // `rows` are rows of PE tiles, and `slabs` are PE slabs. The tiles are in row-major order.
  PeLoads LoadsOfRows(Span rows) const;
  std::vector<PeTile> Within(Span rows, Span slabs) const;

  // The first GLB slab, from `slab` on, in which this row of GLB tiles has a nonempty tile.
  std::optional<Index> FirstGlbSlab(Index row, Index slab) const;

  // The first row of GLB tiles, from `row` on, that has a nonempty tile in this GLB slab.
  std::optional<Index> FirstGlbRow(Index row, Index slab) const;

  // The GLB tile at (`row`, `slab`), which must not be empty.
  GlbTile GlbTileAt(Index row, Index slab) const;

 private:
  const Pattern& matrix_;
  const OperandTrace& trace_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_
