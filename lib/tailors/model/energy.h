#ifndef TAILORS_MODEL_ENERGY_H_
#define TAILORS_MODEL_ENERGY_H_

#include <array>

#include "tailors/model/timing.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// How often the run does each of kActions. `b` is how B is stored, which sets the width of the PEs'
// reads, since they read only B from their buffers.
ActionCounts ActionsOf(const WorkloadFacts& workload, const Traffic& traffic, const PeWork& work,
                       Accounting accounting, const OperandStorage& b = {});

// The part of the energy that merging takes on chip: its comparisons, and the passage of partial
// outputs through the buffers.
double EnergyOfMerging(const Traffic& traffic, const ActionCounts& counts, Accounting accounting,
                       const EnergyTable& table);

// How many of the words that are written to the PEs' buffers are A's.
double PeWritesOfA(const Traffic& traffic, const PeWork& work);

// The energy of each of kActions. All writes to the PEs' buffers are priced at `table.pe_write`;
// Evaluate() corrects A's if the table has a separate energy for them.
std::array<double, kActions.size()> PicojoulesOf(const ActionCounts& counts,
                                                 const EnergyTable& table);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ENERGY_H_
