// What DRT's published simulator counts from the matrix: its logs of partial outputs.
#ifndef TAILORS_DATAFLOW_DRT_COUNTS_H_
#define TAILORS_DATAFLOW_DRT_COUNTS_H_

#include <vector>

#include "tailors/trace/trace.h"

namespace tailors::internal::drt {

// One pair of grown tiles, in the bytes of DRT's published simulator.
struct LoggedPair {
  Count a_bytes = 0;
  Count multiplies = 0;

  // Partial outputs that are written when the log is full, and when the pair ends.
  Count flushed = 0;
  Count left_over = 0;

  // Each micro tile of A meets B's whole row of them. These are the rows that any meets, and what
  // all of them receive.
  Count met_bytes = 0;
  Count received_bytes = 0;
  Count received_nonzeros = 0;
};

struct LogTrace : DataflowCounts {
  Count Total(Count LoggedPair::*field) const {
    Wide total = 0;
    for (const LoggedPair& pair : pairs) total += pair.*field;
    return Saturated(total);
  }

  Count b_bytes = 0;
  Count z_bytes = 0;
  std::vector<LoggedPair> pairs;
};

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_COUNTS_H_
