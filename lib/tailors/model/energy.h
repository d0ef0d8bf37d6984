#ifndef TAILORS_MODEL_ENERGY_H_
#define TAILORS_MODEL_ENERGY_H_

#include <array>

#include "tailors/model/timing.h"

namespace tailors::internal {

// Something a component does, and what it costs.
struct Action {
  const char* component;
  const char* name;
  double EnergyTable::*picojoules;
};

// The actions of one component stand together.
inline constexpr std::array<Action, 9> kActions = {{
    {"dram", "read", &EnergyTable::dram_read},
    {"dram", "write", &EnergyTable::dram_write},
    {"glb", "read", &EnergyTable::glb_read},
    {"glb", "write", &EnergyTable::glb_write},
    {"pe_buffer", "read", &EnergyTable::pe_read},
    {"pe_buffer", "write", &EnergyTable::pe_write},
    {"multiplier", "multiply", &EnergyTable::multiply},
    {"adder", "add", &EnergyTable::add},
    {"intersection", "compare", &EnergyTable::compare},
}};

// How often each of kActions happens.
using ActionCounts = std::array<double, kActions.size()>;

ActionCounts CountActions(const WorkloadFacts& workload, const Traffic& traffic, Steps steps,
                          Accounting accounting);

// The energy of each of kActions.
std::array<double, kActions.size()> PicojoulesOf(const ActionCounts& counts,
                                                 const EnergyTable& table);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_ENERGY_H_
