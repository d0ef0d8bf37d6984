#ifndef TAILORS_MODEL_ENERGY_H_
#define TAILORS_MODEL_ENERGY_H_

#include <array>

#include "tailors/model/timing.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

ActionCounts ActionsOf(const WorkloadFacts& workload, const Traffic& traffic, const PeWork& work,
                       Accounting accounting);

// The energy of each of kActions.
std::array<double, kActions.size()> PicojoulesOf(const ActionCounts& counts,
                                                 const EnergyTable& table);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ENERGY_H_
