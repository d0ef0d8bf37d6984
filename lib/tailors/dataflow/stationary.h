#ifndef TAILORS_DATAFLOW_STATIONARY_H_
#define TAILORS_DATAFLOW_STATIONARY_H_

#include "tailors/model/traffic.h"

namespace tailors::internal {

// The operand whose tile stays in each buffer while the other's move past it.
struct Stationary {
  // Whether `operand` only streams through that buffer, and so has no tiles in it.
  bool StreamsThroughGlb(Side operand) const { return others_stream && operand != glb; }
  bool StreamsThroughPes(Side operand) const {
    return others_stream && (operand != pe || all_stream_through_pes);
  }

  Side glb = Side::kB;
  Side pe = Side::kA;
  bool others_stream = false;  // Whether the moving operand streams through without being tiled.
  bool all_stream_through_pes = false;  // Whether, besides, no tile stays in a PE.
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_STATIONARY_H_
