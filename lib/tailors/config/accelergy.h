#ifndef TAILORS_CONFIG_ACCELERGY_H_
#define TAILORS_CONFIG_ACCELERGY_H_

#include <string>
#include <vector>

#include "tailors/base/status.h"
#include "tailors/config/energy_table.h"

// Accelergy's energy reference tables (Wu, Emer and Sze, ICCAD 2019), versions 0.3 and 0.4.
namespace tailors::internal {

// What an energy reference table calls each of kActions. Empty where it has no such action.
struct AccelergyName {
  std::string component;
  std::string action;
};
using AccelergyNames = std::array<AccelergyName, kActions.size()>;

// Takes the energies that the table at `path` has into `table`. Components are recognised by the
// last part of their names. What is missing or unused is added to `warnings`.
absl::StatusOr<AccelergyNames> ReadAccelergyTable(const std::string& path, EnergyTable& table,
                                                  std::vector<std::string>& warnings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_H_
