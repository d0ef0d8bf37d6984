// The outer product: column k of A times row k of B is a partial matrix, and Z is their sum. A run
// is a series of *phases*.
//
// With merge.ways=1, as in OuterSPACE (Pal et al., HPCA 2018), there are two:
//
//   for k:   row k of B is fetched once; each nonzero of A's column k writes its products to DRAM
//   for m:   the partial rows of row m come back, and are merged into Z
//
// With more ways, as in SpArch (Zhang et al., HPCA 2020), the j-th nonzeros of all of A's rows make
// *condensed column* j, and each round of a MergeTree (product/merge_tree.h) is a phase:
//
//   for each round:
//     for m:   the row's nonzeros in the round's columns gather their rows of B through the GLB,
//              and are merged with the row's part of earlier results, which comes back from DRAM
//
// Nothing is tiled. In a trace, each operand is one tile at both levels.
#ifndef TAILORS_DATAFLOW_OUTER_OUTER_H_
#define TAILORS_DATAFLOW_OUTER_OUTER_H_

#include "tailors/dataflow/dataflow.h"

namespace tailors::internal::outer {

const Dataflow& OuterProduct();

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_OUTER_H_
