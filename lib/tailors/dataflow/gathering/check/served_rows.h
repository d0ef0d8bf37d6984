#ifndef TAILORS_DATAFLOW_GATHERING_CHECK_SERVED_ROWS_H_
#define TAILORS_DATAFLOW_GATHERING_CHECK_SERVED_ROWS_H_

#include <optional>

#include "tailors/simulator/row_cache.h"
#include "tailors/simulator/served_tile.h"
#include "tailors/simulator/values.h"

namespace tailors::internal {

// One stay of a tile of B in a simulated Tailor, buffet or cache, from which its rows are gathered.
class ServedRows {
 public:
  // `tile` must be sorted by k and outlive this object, and begins at `first_k`. `ks` has the
  // column of each nonzero of A that will gather from it, in order.
  ServedRows(std::span<const Element> tile, Index first_k, std::span<const Index> ks,
             const Architecture& machine);

  struct Gathered {
    Count nonzeros = 0;
    Count missed = 0;  // How many of them must come from DRAM.
  };

  // Gathers row `k` of B, where `k` must be the next of `ks`. If `out` is not null, the row's
  // elements are read through the buffer and appended to it.
  absl::StatusOr<Gathered> Gather(Index k, Operand* out);

  // The nonzeros that no gather waits for: those that are resident, and the bumped ones that are
  // never read. A cache has neither.
  Count resident() const { return resident_; }
  Count unread() const { return unread_; }

  // Ends the stay, and returns the nonzeros that were fetched from DRAM. Every Gather() must have
  // been given an `out`.
  absl::StatusOr<Count> End();

 private:
  Span RowOf(Index k) const;

  std::span<const Element> tile_;
  std::optional<RowCache> cache_;
  Count cache_fills_ = 0;
  ServedTile buffer_;  // Used unless there is a cache.
  absl::Status begun_;
  // How many elements are bumped before each element, and before the tile's end.
  std::vector<Count> bumped_before_;
  Count resident_ = 0;
  Count unread_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_GATHERING_CHECK_SERVED_ROWS_H_
