#ifndef TAILORS_CONFIG_SETTING_TABLE_H_
#define TAILORS_CONFIG_SETTING_TABLE_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/setting_types.h"
#include "tailors/tiling/basis.h"

namespace tailors::internal {

// The stages of a run, as a set of bits. What a stage makes depends only on its own settings and on
// the stages before it, except that a variant whose basis is the model tiles by all of them.
using Stages = unsigned;
inline constexpr Stages kReading = 1;   // File → pattern.
inline constexpr Stages kTiling = 2;    // Pattern → tiles.
inline constexpr Stages kCounting = 4;  // Tiles → outputs, spills and intersection steps.
inline constexpr Stages kReplay = 8;    // Trace → traffic, time and energy.
inline constexpr Stages kAllStages = kReading | kTiling | kCounting | kReplay;

// "tiling", "replay" and so on.
std::vector<std::string> StageNames(Stages stages);

// What must hold for a setting to have any effect.
struct Condition {
  const char* text = nullptr;
  bool (*holds)(const Settings&) = nullptr;  // Null: always.
};

// The one declaration of a setting. Parsing, help, cache keys, the checks of a replay, the schemas
// and the manual's table all follow from it.
struct Setting {
  bool Affects(Stages some) const { return (stages & some) != 0; }

  // Whether it can move the tiles of a variant that chooses on that basis.
  bool MovesTiles(Basis variant_basis) const { return variant_basis >= basis; }

  bool IsDerivedIn(const Settings& settings) const {
    return type.derived && type.derived(settings);
  }

  std::string key;
  SettingType type;
  std::string unit;
  Stages stages = kReplay;
  std::string help;
  Basis basis = Basis::kModel;
  Condition only_if{};
  std::string part_of{};  // A key that sets this one and others. This one wins over it.
};

// In the order in which results list them.
std::span<const Setting> SettingTable();
std::vector<std::string> SettingKeys();

absl::StatusOr<const Setting*> FindSetting(absl::string_view key);

// The values of the settings that affect any of `stages`: a key for what those stages make.
using StageKey = std::vector<SettingValue>;
StageKey KeyOf(const Settings& settings, Stages stages);

// The settings whose values differ, but for those that only follow others. A part is listed only
// where `before` has no one value for its whole.
std::vector<const Setting*> Differences(const Settings& before, const Settings& after);

// "KEY=VALUE".
std::string AssignmentText(const Setting& setting, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTING_TABLE_H_
