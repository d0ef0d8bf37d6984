#ifndef TAILORS_MODEL_ENERGY_H_
#define TAILORS_MODEL_ENERGY_H_

#include <array>

#include "tailors/model/timing.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// `b` is how B is stored, since the PEs read only B from their buffers.
ActionCounts ActionsOf(const WorkloadFacts& workload, const Traffic& traffic, const PeWork& work,
                       Accounting accounting, const OperandStorage& b = {});

// The part of the energy that merging takes on chip: its comparisons, and the passage of partial
// outputs through the buffers.
double EnergyOfMerging(const Traffic& traffic, const ActionCounts& counts, Accounting accounting,
                       const EnergyTable& table);

// Of the writes to the PEs' buffers, those of A.
double PeWritesOfA(const Traffic& traffic, const PeWork& work);

// The energy of each of kActions, with A's writes priced as B's.
std::array<double, kActions.size()> PicojoulesOf(const ActionCounts& counts,
                                                 const EnergyTable& table);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ENERGY_H_
