// A tiler of one's own: tiles that would be half full if the nonzeros were spread evenly.
#include "tailors/tailors.h"

namespace {

tailors::Shape HalfFull(const tailors::TileRequest& request, tailors::Tax& /*tax*/) {
  const tailors::Pattern& operand = *request.operand;
  const tailors::Wide positions = tailors::Wide{operand.rows()} * operand.cols();
  return request.ShapeOfSize(positions * request.capacity / (2 * operand.nonzeros() + 1));
}

// Any program that this file is linked into knows the tiler by name.
[[maybe_unused]] const bool kRegistered = tailors::RegisterTiler("half-full", HalfFull);

}  // namespace
