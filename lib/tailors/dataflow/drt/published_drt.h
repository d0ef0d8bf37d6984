// DRT's tiles as the simulator of DRT's authors runs them, for comparing with their published
// figures. A "pair" is a GLB tile of B with one of the tiles of A that pass it. The "log" is the
// part of the GLB that collects partial outputs.
//
// - Each pair starts with an empty log. Micro tiles of A and B are multiplied in the order k, m, n.
//   If the log is over its room after one such product, it is written to DRAM and starts again.
// - What is left in the log when the pair ends is written too, unless the pair has the last range
//   of K.
// - When a panel ends, its logs are read back, and its part of Z is written as micro tiles.
//
// The rules for time are ours. B's tile is fetched, and then each pair runs: A's tile comes one
// range of 32 k at a time, and each product of two micro tiles goes to the first PE that is free.

#ifndef TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_
#define TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::drt {

// The buffer room that the tiles of the variant `drt` may grow to fill on this machine.
Growth GrowthOf(const Architecture& machine);

const Dataflow& PublishedDrt();

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_
