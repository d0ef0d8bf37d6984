// The rows of B's tiles, and how often each is read. A trace lists them all. A run that wants only
// its result reads them from the matrix when it needs them, which takes far less memory.
#ifndef TAILORS_DATAFLOW_ROW_WISE_TILES_OF_B_H_
#define TAILORS_DATAFLOW_ROW_WISE_TILES_OF_B_H_

#include "tailors/dataflow/gathering/gathered_rows.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::row_wise {

// The grid of B's nonempty tiles. Under this dataflow a PE tile of B is a whole GLB tile, and only
// the PE tiles' grid is sure to be in B's outline (trace/operand_trace.h).
inline const Pattern& GridOfB(const TilingTrace& trace) { return trace.b->pe.tiles.grid; }

// One nonempty tile.
struct TileOfB {
  Count place = 0;  // Among the nonzeros of GridOfB().
  Index slab = 0;
  Box box;                            // Its `rows` are columns of B.
  std::span<const GatheredRow> rows;  // The nonempty ones, in rising order of k.
  // The k of each, counted from the first of the slab. A trace may have left them out.
  std::span<const Index> ks;
};

// Methods may be called from several threads.
class TilesOfB {
 public:
  // The tile is valid only during the call, which must not start parallel work.
  using Visit = absl::FunctionRef<void(const TileOfB&)>;

  virtual ~TilesOfB() = default;

  // Visits the tiles in these rows of GridOfB(), in order.
  virtual void VisitAll(Span tile_rows, Visit visit) const = 0;
  virtual void VisitOne(Count place, Visit visit) const = 0;

  // What the machine's cache fetches again in the stay of a tile that overflows it.
  virtual Refetches RefetchesOf(const TileOfB& tile, const Architecture& machine) const = 0;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_TILES_OF_B_H_
