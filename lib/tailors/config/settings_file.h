// Reads architecture and study files, which are JSON or YAML.
#ifndef TAILORS_CONFIG_SETTINGS_FILE_H_
#define TAILORS_CONFIG_SETTINGS_FILE_H_

#include <map>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/config/assignment.h"

namespace tailors::internal {

// Whether the path ends in .json, .yaml or .yml, in any letter case.
bool HasSettingsExtension(absl::string_view path);

struct SettingsFile {
  // The extension says which language the file is in. Without one of those above, it is JSON if it
  // begins as JSON does.
  static absl::StatusOr<SettingsFile> Read(const std::string& path);

  // Fails at the first assignment whose key or value is wrong whatever the others are, and names
  // its line if that is known. They stand in the file under `prefix`, such as "settings.".
  absl::Status Check(const std::vector<Assignment>& assignments, const std::string& prefix) const;

  Json document;                     // YAML's scalars are all strings, which every setting takes.
  std::map<std::string, int> lines;  // Of a YAML file's keys, which are dotted as in the document.
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTINGS_FILE_H_
