#ifndef TAILORS_CONFIG_ENERGY_TABLE_H_
#define TAILORS_CONFIG_ENERGY_TABLE_H_

#include <array>
#include <compare>
#include <optional>
#include <string>

#include "tailors/base/numbers.h"

namespace tailors::internal {

inline constexpr size_t kActionCount = 9;

// Picojoules per action, at 65 nm. docs/model.md names the source of each.
struct EnergyTable {
  static constexpr Count kDramWordBytes = 8;
  static constexpr Count kGlbWordBytes = 64;
  static constexpr Count kPeWordBytes = 8;

  double dram_read = 1280;  // 20 pJ a bit: Horowitz, ISSCC 2014.
  double dram_write = 1280;
  double glb_read = 5334;  // CACTI: 30 MiB, 4 banks.
  double glb_write = 5299;
  double pe_read = 52.9;  // CACTI: 128 KiB, 32 banks.
  double pe_write = 54.5;
  double multiply = 141;  // Accelergy's Aladdin tables, scaled by Stillmaker and Baas, 2017.
  double add = 54.3;
  double compare = 0.037;

  // For each of kActions whose energy follows its EnergySource, the value that was last derived for
  // it. The energy follows only while its field above equals this value, so writing another value
  // to the field fixes the energy.
  std::array<std::optional<double>, kActionCount> by_size{};

  // The energy of writing A to a PE, if A has a buffer of its own. Otherwise `pe_write` applies.
  std::optional<double> pe_write_a{};

  friend auto operator<=>(const EnergyTable&, const EnergyTable&) = default;
};

// What an action's energy can be derived from: its buffer's size, or the width of its operands.
enum class EnergySource { kFixed, kSize, kWidth };

// Something a component does, and what it costs.
struct Action {
  // Such as "glb.read".
  std::string FullName() const { return std::string(component) + "." + name; }

  const char* component;
  const char* name;
  double EnergyTable::*picojoules;
  const char* what = "";
  bool moves_operands = false;  // If not, accounting=operands leaves it out.
  EnergySource source = EnergySource::kFixed;
};

inline constexpr std::array kComponents = {"dram",       "glb",   "pe_buffer",
                                           "multiplier", "adder", "intersection"};

// The actions of one component must be adjacent.
inline constexpr std::array<Action, kActionCount> kActions = {{
    {"dram", "read", &EnergyTable::dram_read, "reading 8 B from DRAM", true},
    {"dram", "write", &EnergyTable::dram_write, "writing 8 B to DRAM"},
    {"glb", "read", &EnergyTable::glb_read, "reading 64 B from the GLB", true, EnergySource::kSize},
    {"glb", "write", &EnergyTable::glb_write, "writing 64 B to the GLB", true, EnergySource::kSize},
    {"pe_buffer", "read", &EnergyTable::pe_read, "reading 8 B from a PE's buffer", false,
     EnergySource::kSize},
    {"pe_buffer", "write", &EnergyTable::pe_write, "writing 8 B to a PE's buffer", true,
     EnergySource::kSize},
    {"multiplier", "multiply", &EnergyTable::multiply, "a multiply", false, EnergySource::kWidth},
    {"adder", "add", &EnergyTable::add, "an add", false, EnergySource::kWidth},
    {"intersection", "compare", &EnergyTable::compare,
     "comparing two coordinates, in an intersection or a merge", false, EnergySource::kWidth},
}};

inline constexpr size_t kPeWrite = 5;  // The place of pe_buffer.write in kActions.
inline constexpr size_t kCompare = 8;  // That of intersection.compare.

// How often each of kActions happens.
using ActionCounts = std::array<double, kActions.size()>;

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ENERGY_TABLE_H_
