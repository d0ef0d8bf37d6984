#ifndef TAILORS_CONFIG_ACCELERGY_H_
#define TAILORS_CONFIG_ACCELERGY_H_

#include <string>
#include <vector>

#include "tailors/base/status.h"
#include "tailors/config/accelergy/options.h"
#include "tailors/config/energy_table.h"

// Accelergy's energy reference tables (Wu, Emer and Sze, ICCAD 2019), versions 0.3 and 0.4.
namespace tailors::internal {

// What an energy reference table calls one of kActions. Empty if the table has no such action.
struct AccelergyName {
  std::string component;
  std::string action;
  std::vector<std::pair<std::string, std::string>> arguments{};
  // How many of the table's actions make one of the model's, whose word may have another width.
  double per_action = 1;
};
using AccelergyNames = std::array<AccelergyName, kActions.size()>;

// Which of a table's actions gave the model's energies.
struct AccelergyMapping {
  AccelergyNames names;                       // For the PE's buffer, the names of B's.
  std::optional<AccelergyName> write_of_a{};  // If A has a buffer of its own.
  std::string version = "0.3";
  std::vector<std::string> description{};  // For people: a line for each part.
};

struct AccelergyUse {
  AccelergyOptions options;
  AccelergyMapping mapping;  // Empty until the table has been read.
};

// Reads the file options.table, and copies its energies into `table`, scaled to the widths of the
// model's words. Adds a warning for whatever is missing, unused or assumed.
absl::StatusOr<AccelergyMapping> TakeAccelergyTable(const AccelergyOptions& options,
                                                    EnergyTable& table,
                                                    std::vector<std::string>& warnings);

// The same with every component guessed.
absl::StatusOr<AccelergyNames> ReadAccelergyTable(const std::string& path, EnergyTable& table,
                                                  std::vector<std::string>& warnings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_H_
