#ifndef TAILORS_STUDY_SWIFTILES_ACCURACY_H_
#define TAILORS_STUDY_SWIFTILES_ACCURACY_H_

#include "tailors/base/json.h"
#include "tailors/tiling/tiler.h"
#include "tailors/trace/distribution.h"

namespace tailors::internal {

// The occupancies of all nonempty tiles of one shape.
Distribution OccupanciesAt(const Pattern& operand, Shape shape);

// How well Swiftiles hits its target rate on one operand and buffer: before and after scaling
// (Fig. 11), against k over `seeds` seeds (Fig. 12), and its three distributions (Fig. 13).
Json StudySwiftiles(const Pattern& operand, Count capacity, const TilerOptions& options,
                    Count seeds);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_SWIFTILES_ACCURACY_H_
