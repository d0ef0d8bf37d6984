#ifndef TAILORS_CONFIG_SETTING_TABLE_H_
#define TAILORS_CONFIG_SETTING_TABLE_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/config/choices.h"
#include "tailors/config/setting_types.h"
#include "tailors/tiling/basis.h"

namespace tailors::internal {

// The stages of a run, as a set of bits. A stage's output depends only on that stage's settings and
// on the stages before it. The exception is a variant that chooses its tiles by running the model
// (Basis::kModel): its tiling depends on the settings of every stage.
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
  // Whether the dataflow has `trait`, or `guided` may choose another.
  bool SuitsDataflow(const Settings& settings) const {
    return trait == nullptr || TraitsOf(settings.architecture.dataflow).*trait ||
           settings.guided_dataflow;
  }

  const char* text = nullptr;                // Says what `holds` tests.
  bool (*holds)(const Settings&) = nullptr;  // Null: always.
  bool DataflowTraits::*trait = nullptr;     // Null: under any dataflow.
};

// The one declaration of a setting. Parsing, help, cache keys, the checks of a replay, the schemas
// and the manual's table all follow from it.
struct Setting {
  bool Affects(Stages some) const { return (stages & some) != 0; }

  // Whether this setting can change the tiles of a variant that chooses them on `variant_basis`.
  bool MovesTiles(Basis variant_basis) const { return variant_basis >= basis; }

  bool IsDerivedIn(const Settings& settings) const {
    return type.derived && type.derived(settings);
  }

  // Whether it is a size, a split or a bandwidth, which acts only through the settings that are
  // derived from it, and has no value once those are all given.
  bool IsSize() const { return type.turn > Turn::kFirst && type.turn < Turn::kCapacities; }
  // Whether it is a width or a format such as `precision.a`, which keeps a value that it was given
  // whatever the broader key is set to.
  bool IsWidthOfOneMatrix() const {
    return type.turn == Turn::kFirst && type.derived && !part_of.empty();
  }
  bool IsEnergy() const { return type.turn == Turn::kEnergies; }

  std::string key;
  SettingType type;
  std::string unit;
  Stages stages = kReplay;
  std::string help;
  // The least that a variant must base its tiles on for this setting to change them
  // (tiling/basis.h).
  Basis basis = Basis::kModel;
  Condition only_if{};
  // The broader key that sets this one among others, as `glb.capacity` sets `glb.capacity.a`. If
  // both are given, this more specific one wins.
  std::string part_of{};
  std::string other_name{};  // Another key that is taken for this one.
};

// Every setting, in the order in which results list them.
std::span<const Setting> SettingTable();
std::vector<std::string> SettingKeys();

absl::StatusOr<const Setting*> FindSetting(absl::string_view key);

// The values of the settings that affect any of `stages`, as a key for caching those stages'
// output.
using StageKey = std::vector<SettingValue>;
StageKey KeyOf(const Settings& settings, Stages stages);

// The settings whose values differ. It leaves out those that are derived on both sides from another
// that is listed, and a size that only one side has; the capacities show that difference. A
// specific key such as `glb.capacity.a` is listed only if `before` has no single value for the
// broader key, `glb.capacity`.
std::vector<const Setting*> Differences(const Settings& before, const Settings& after);

// The setting as "KEY=VALUE". If it has no single value, its more specific keys joined by "and".
std::string AssignmentText(const Setting& setting, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTING_TABLE_H_
