#ifndef TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_

#include <optional>
#include <vector>

#include "tailors/trace/operand_trace.h"

namespace tailors::internal::inner {

// The loads of the PE tiles in some rows of tiles, by their places in the operand's grid.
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

// Looks up one operand's tiles in its trace. What an outline lacks, it counts from the matrix.
class TileFinder {
 public:
  struct PeTile {
    Index row = 0;
    Index slab = 0;
    Load load;
  };

  // Both must outlive it.
  TileFinder(const Pattern& matrix, const OperandTrace& trace) : matrix_(matrix), trace_(trace) {}

  const OperandTrace& trace() const { return trace_; }

  // `rows` are rows of PE tiles, and `slabs` are PE slabs. The tiles are in row-major order.
  PeLoads LoadsOfRows(Span rows) const;
  std::vector<PeTile> Within(Span rows, Span slabs) const;

  // In a row of GLB tiles, the first slab from `slab` on that has one.
  std::optional<Index> FirstGlbSlab(Index row, Index slab) const;

  // In a GLB slab, the first row from `row` on that has a tile.
  std::optional<Index> FirstGlbRow(Index row, Index slab) const;

  // A nonempty GLB tile.
  GlbTile GlbTileAt(Index row, Index slab) const;

 private:
  const Pattern& matrix_;
  const OperandTrace& trace_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_TILE_FINDER_H_
