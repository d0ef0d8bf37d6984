#ifndef TAILORS_SWEEP_SHARING_ORDER_H_
#define TAILORS_SWEEP_SHARING_ORDER_H_

#include <vector>

#include "tailors/config/point_list.h"

namespace tailors::internal {

// The order in which to run a grid's points. Those that read A alike come together, within them
// those that have the same B, and within those the ones with the same tiles.
std::vector<size_t> SharingOrder(const PointList& points);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_SHARING_ORDER_H_
