// What DRT's published simulator counts from the matrix: its logs of partial outputs.
#ifndef TAILORS_DATAFLOW_DRT_COUNTS_H_
#define TAILORS_DATAFLOW_DRT_COUNTS_H_

#include <vector>

#include "tailors/trace/trace.h"

namespace tailors::internal::drt {

// A pair of tiles is worked through one slab of micro tiles at a time, which is a range of 32
// values of k. A part has the counts of one such slab, or of several consecutive ones. `ks` is how
// many.
struct PairPart {
  Count ks = 0;
  // As in LoggedPair.
  Count a_bytes = 0;
  Count multiplies = 0;
  Count flushed = 0;
  Count met_bytes = 0;
  Count received_bytes = 0;
  // `products` counts the products of one micro tile of A with one of B, each of which runs on one
  // PE. `longest` is the most multiplies in any of them, and `before_longest` is how many products
  // come before that one.
  Count products = 0;
  Count longest = 0;
  Count before_longest = 0;
};

// The counts of one GLB tile of B with one tile of A that passes it. Bytes are those of micro tiles
// as DRT's published simulator stores them.
struct LoggedPair {
  Count a_bytes = 0;
  Count multiplies = 0;

  // The partial outputs that are written to DRAM: `flushed` because the log was full, and
  // `left_over` because the pair ended before the last range of K.
  Count flushed = 0;
  Count left_over = 0;

  // Each micro tile of A is multiplied by the whole row of B's micro tiles that has the same k.
  // `met_bytes` counts each such row once, if any micro tile of A needs it. The `received` counts
  // have the row once for every micro tile of A that needs it.
  Count met_bytes = 0;
  Count received_bytes = 0;
  Count received_nonzeros = 0;

  std::vector<PairPart> parts{};  // In order. A trace of format 2 has none.
};

struct LogTrace : DataflowCounts {
  Count Total(Count LoggedPair::*field) const {
    Wide total = 0;
    for (const LoggedPair& pair : pairs) total += pair.*field;
    return Saturated(total);
  }

  Count b_bytes = 0;              // Of all of B's tiles.
  Count z_bytes = 0;              // Of the finished Z, stored as micro tiles.
  std::vector<LoggedPair> pairs;  // One for each GLB tile of A.
};

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_COUNTS_H_
