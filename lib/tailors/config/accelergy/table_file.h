#ifndef TAILORS_CONFIG_ACCELERGY_TABLE_FILE_H_
#define TAILORS_CONFIG_ACCELERGY_TABLE_FILE_H_

#include <string>
#include <utility>
#include <vector>

#include "tailors/base/status.h"

namespace tailors::internal {

// An Accelergy energy reference table (ERT), as its file has it.
struct Ert {
  struct Action {
    std::string name;
    std::vector<std::pair<std::string, std::string>> arguments;
    double picojoules = 0;
  };
  struct Component {
    std::string name;  // Dotted, and perhaps with ranges: "system.PE[0..127].spad".
    std::vector<Action> actions;
  };

  // Reads a table of version 0.3 or 0.4. Errors name the file, the line and the cause.
  static absl::StatusOr<Ert> Read(const std::string& path);

  std::string version;
  std::vector<Component> components;
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ACCELERGY_TABLE_FILE_H_
