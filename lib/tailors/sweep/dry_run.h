#ifndef TAILORS_SWEEP_DRY_RUN_H_
#define TAILORS_SWEEP_DRY_RUN_H_

#include "tailors/report/documents/sweep_views.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// The memory that a sweep takes beside its matrices: for its plan and journals, and for merging.
Count BookkeepingBytes(SweepKind kind, size_t inputs, const PointList& points);

// What is left to do of one shard, or of all of them if `shard` is 0, and what that will cost.
// `folder` may be empty. Of a matrix it reads only the header or, where there is none, a few MB.
SweepWork WorkOfSweep(const Plan& plan, const PointList& points, const std::string& folder,
                      Count shard);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_DRY_RUN_H_
