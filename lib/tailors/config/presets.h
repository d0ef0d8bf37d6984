#ifndef TAILORS_CONFIG_PRESETS_H_
#define TAILORS_CONFIG_PRESETS_H_

#include <map>
#include <string>
#include <vector>

#include "tailors/config/accelergy.h"
#include "tailors/config/assignment.h"
#include "tailors/config/settings.h"

namespace tailors::internal {

std::vector<std::string> PresetNames();

// Whether `name` is a preset's, in any letter case.
bool IsPreset(absl::string_view name);

// Applies a preset, or an architecture file. The hardware is replaced: a key that the file leaves
// out has its value from the preset that the file "extends", by default `extensor`. Other settings
// change only if the file names them.
absl::Status ApplyArchitecture(const std::string& preset_or_path, Settings& settings);

// Further machines that a file may extend, by name. One that has a preset's name replaces that
// preset. Only their hardware and their variants are taken.
using OtherBases = std::map<std::string, Settings>;

// Like ApplyArchitecture(), and adds a warning wherever the file contradicts itself. `given`
// overrides what the file says under "accelergy". If `given` names an energy table, no table is
// read here, and the caller must read that one.
absl::Status LoadArchitecture(const std::string& preset_or_path, Settings& settings,
                              std::vector<std::string>& warnings,
                              const AccelergyOptions& given = {},
                              const OtherBases& other_bases = {});

// What an architecture file itself says, without the preset that it extends.
struct FileContents {
  std::string name;  // Each is empty if the file has none.
  std::string description;
  std::string extends;
  std::vector<Assignment> assignments;
};
absl::StatusOr<FileContents> ContentsOfArchitecture(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_PRESETS_H_
