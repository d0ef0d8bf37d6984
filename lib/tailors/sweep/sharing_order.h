#ifndef TAILORS_SWEEP_SHARING_ORDER_H_
#define TAILORS_SWEEP_SHARING_ORDER_H_

#include <vector>

#include "tailors/config/point_list.h"

namespace tailors::internal {

// The order in which to run a grid's points, so that neighbours share as much work as possible.
// Points are grouped by how they read A, then by their B, and then by the settings that decide the
// tiles.
std::vector<size_t> SharingOrder(const PointList& points);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SHARING_ORDER_H_
