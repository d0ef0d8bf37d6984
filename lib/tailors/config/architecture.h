#ifndef TAILORS_CONFIG_ARCHITECTURE_H_
#define TAILORS_CONFIG_ARCHITECTURE_H_

#include <array>
#include <compare>

#include "tailors/config/energy_table.h"

namespace tailors::internal {

// The kind of buffer. A cache keeps the rows of B that were read most recently, and only the
// row-wise dataflow can use one.
enum class Idiom { kTailor, kBuffet, kCache };

// An index into the registry of dataflows (dataflow/registry.h). The registry may hold more, but
// only these two need a name in code.
enum class LoopNest {
  kInner,    // ExTensor's: rows of A are intersected with columns of B.
  kRowWise,  // Gustavson's: each nonzero of A gathers a row of B.
};

// How a matrix says where its nonzeros are. config/storage.h has the bytes.
enum class RowStorage {
  kFibers,  // Only nonempty rows are listed, and each output carries both its coordinates.
  kCsr,     // Every row has a pointer, and each output carries its column.
};

// How the traffic and time of the variant `drt` are counted.
enum class DrtCharges {
  kMachine,    // As for every other variant.
  kPublished,  // As in the simulator of DRT's authors.
};

// What happens to a moving tile that does not fit.
enum class Moving {
  kPieces,  // It passes through once, in pieces; the stationary tile is scanned for each.
  // It is scanned again for each row group of the stationary tile: a nonempty row in a PE, or a
  // nonempty strip in the GLB.
  kRescan,
};

// What the GLB fetches of a tile that overbooks it.
enum class Levels {
  kCoupled,      // The bumped part, each time that the PEs read it.
  kIndependent,  // The bumped part once for each scan by the GLB's own loops, whatever PEs read.
};

// Which nonzeros of an overbooked GLB tile are resident: an index into the registry of policies
// (model/keep_policy.h).
enum class Keep { kFirst, kMostRead };

enum class SramNode { k65nm, k45nm };

enum class Intersection { kIdeal, kSkipAhead };

// How the work is dealt to the PEs, and so who waits for whom. The first two give bounds, which
// real hardware may not reach.
enum class Schedule {
  kTilePair,  // Under skip-ahead, transfers and compute overlap within a pair of GLB tiles.
  kWholeRun,  // They overlap over the whole run, on evenly loaded PEs.
  kGangs,     // The dataflow's own rules, with all their waits: see the rules.h in its folder.
};

enum class Accounting {
  kFull,
  kOperands,  // Time is operand traffic from DRAM; energy is that of filling the buffers.
};

// How many nonzeros of each operand the GLB and one PE hold.
struct Capacities {
  Count glb_a = 873813;
  Count glb_b = 873813;
  Count pe_a = 16384;
  Count pe_b = 16384;

  friend auto operator<=>(const Capacities&, const Capacities&) = default;
};

// The sizes in bytes from which the capacities were last set. config/buffer_sizes.h has the rules.
struct GivenSizes {
  Count glb_bytes = 0;                          // 0: none was given.
  std::array<double, 3> glb_split = {1, 1, 1};  // For A, B and Z.
  Count pe_bytes = 0;

  friend auto operator<=>(const GivenSizes&, const GivenSizes&) = default;
};

// How far the sequencer holds back, where the GLB has too little room for the partial outputs of
// all the PEs. These are no settings: Dataflow::Sequenced() chooses them for one tiling.
struct Restraint {
  Count most_pes = kMaxIndex;
  Count most_band_rows = kMaxIndex;

  friend auto operator<=>(const Restraint&, const Restraint&) = default;
};

// The accelerator. The defaults of these fields are the preset `idealised`. A run starts from
// DefaultArchitecture() instead.
struct Architecture {
  // The special values of `glb_outputs`, for glb.capacity.z=unlimited and auto.
  static constexpr Count kUnlimitedOutputs = ~Count{0};
  static constexpr Count kAThirdOfTheGlb = 0;

  // The partial outputs that the GLB holds.
  Count OutputCapacity() const;

  Capacities capacities;
  Count glb_fifo = 1024;  // Nonzeros.
  Count pe_fifo = 64;
  Idiom buffer = Idiom::kTailor;
  Moving moving = Moving::kPieces;

  Count pes = 128;
  double clock_ghz = 1;
  double dram_bytes_per_cycle = 68.25;
  double glb_bytes_per_cycle = 2048;
  double dram_latency_cycles = 80;  // Round trips; assumed.
  double glb_latency_cycles = 20;
  bool glb_multicast = false;

  Intersection intersection = Intersection::kIdeal;
  Schedule schedule = Schedule::kTilePair;
  Accounting accounting = Accounting::kFull;
  EnergyTable energy;  // EnergyOf() has the values in force.

  Levels levels = Levels::kIndependent;
  Keep keep = Keep::kFirst;
  SramNode sram_node = SramNode::k65nm;
  Count glb_outputs = kUnlimitedOutputs;
  GivenSizes sizes{};
  LoopNest dataflow = LoopNest::kInner;
  RowStorage storage = RowStorage::kFibers;
  DrtCharges drt_charges = DrtCharges::kMachine;
  // If false, A's GLB tiles are fetched even where the tile of B that they would meet is empty.
  bool skip_empty = true;
  Restraint restraint{};

  friend auto operator<=>(const Architecture&, const Architecture&) = default;
};

// Whether the cycles include the waits of the dataflow's schedule, and are not only a bound.
inline bool ModelsWaits(const Architecture& architecture) {
  return architecture.schedule == Schedule::kGangs && architecture.accounting == Accounting::kFull;
}

// The preset `extensor`.
Architecture DefaultArchitecture();

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_ARCHITECTURE_H_
