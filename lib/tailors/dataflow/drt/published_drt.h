// Grown tiles as the simulator of DRT's authors runs them, for comparing with its figures.
//
// - Each pair of tiles starts an empty log of partial outputs. Pairs of micro tiles are multiplied
//   in the order k, m, n. If the log is above its room after one, it is written to DRAM and starts
//   again.
// - What is left when the pair ends is written too, unless its k range is the last.
// - When a panel ends, its logs are read back, and its Z is written as micro tiles.
//
// The rules for time are ours. B's tile is fetched, and then each pair runs: A's tile comes a row
// of micro tiles along k at a time, and each pair of micro tiles goes to the first PE that is free.

#ifndef TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_
#define TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::drt {

// The tiles that the variant `drt` grows on this machine.
Growth GrowthOf(const Architecture& machine);

const Dataflow& PublishedDrt();

}  // namespace tailors::internal::drt

#endif  // TAILORS_DATAFLOW_DRT_PUBLISHED_DRT_H_
