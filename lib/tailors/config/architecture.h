#ifndef TAILORS_CONFIG_ARCHITECTURE_H_
#define TAILORS_CONFIG_ARCHITECTURE_H_

#include <array>
#include <compare>
#include <optional>

#include "tailors/config/energy_table.h"
#include "tailors/config/widths.h"

namespace tailors::internal {

// The kind of buffer. A cache keeps the rows of B that its policy chooses, so only a dataflow that
// gathers those rows can use one.
enum class Idiom { kTailor, kBuffet, kCache };

// An index into the registry of dataflows (dataflow/registry.h). The registry may hold more, but
// only these need a name in code.
enum class LoopNest {
  kInner,    // ExTensor's: rows of A are intersected with columns of B.
  kRowWise,  // Gustavson's: each nonzero of A gathers a row of B.
  kOuter,    // Each column of A is multiplied by a row of B, and the partial matrices are merged.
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

// Which nonzeros of an overbooked GLB tile are resident: an index into the list of policies
// (model/keep_policy.h).
enum class Keep { kFirst, kMostRead };

// Which row a cache evicts: an index into the list of policies (model/cache_policy.h).
enum class Eviction { kLru, kLookAhead, kEveryRow };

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

inline constexpr std::array kEachBuffer = {&Capacities::glb_a, &Capacities::glb_b,
                                           &Capacities::pe_a, &Capacities::pe_b};

// For each capacity that follows a size in bytes, the value that was last derived for it. A
// capacity follows its size only while it equals this value, so writing another value to Capacities
// pins it.
struct DerivedCapacities {
  std::optional<Count> glb_a = Capacities().glb_a;
  std::optional<Count> glb_b = Capacities().glb_b;
  std::optional<Count> glb_outputs;
  std::optional<Count> pe_a = Capacities().pe_a;
  std::optional<Count> pe_b = Capacities().pe_b;

  friend auto operator<=>(const DerivedCapacities&, const DerivedCapacities&) = default;
};

// The sizes in bytes that the capacities follow from. config/buffer_sizes.h has the rules.
struct GivenSizes {
  Count glb_bytes = Count{30} << 20;            // 0: it follows from `sram_bytes`.
  std::array<double, 3> glb_split = {1, 1, 1};  // For A, B and Z.
  Count pe_bytes = Count{384} << 10;            // Of one PE. 0: it follows from `sram_bytes`.
  std::array<double, 2> pe_split = {1, 1};      // For A and B.
  Count sram_bytes = 0;                         // 0: none was given.
  std::array<double, 2> sram_split = {3, 1};    // For the GLB, and for all the PEs.
  // Whether the user gave `pe_bytes`, which is then kept when `sram.size` is set. A preset's
  // `pe_bytes` is not kept, and scales with `sram.size`.
  bool pe_bytes_stay = false;
  DerivedCapacities derived{};

  friend auto operator<=>(const GivenSizes&, const GivenSizes&) = default;
};

// DRAM's bandwidth in real units, and the bytes per cycle that were last derived from it. The bytes
// per cycle follow the bandwidth and the clock in the same way as a capacity follows its size.
struct GivenBandwidth {
  double bytes_per_second = 0;
  std::optional<double> derived;

  friend auto operator<=>(const GivenBandwidth&, const GivenBandwidth&) = default;
};

// What changes when the machine is set up for one tiling. These are not settings: LoadedWith() in
// dataflow/loaded.h fills them in.
struct Loading {
  // The room that the mask of one bitmap tile takes in each buffer, in nonzeros. It has been taken
  // off the capacities.
  Capacities masks = {0, 0, 0, 0};
  // Where Z is a bitmap or dense, each output's equal share of Z's mask or of its zeros.
  double z_bytes_beside_each_output = 0;
  // Under `drt.metadata`, each nonzero's equal share of its operand's micro tiles' metadata.
  double micro_bytes_of_a = 0;
  double micro_bytes_of_b = 0;

  friend auto operator<=>(const Loading&, const Loading&) = default;
};

// How far the sequencer holds back, where the GLB has too little room for the partial outputs of
// all the PEs. These are not settings: Dataflow::Sequenced() chooses them for one tiling.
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
  // The value of `lookahead` and of `merge_ways` for unlimited.
  static constexpr Count kUnlimited = ~Count{0};

  // The partial outputs that the GLB holds.
  Count OutputCapacity() const;

  // The format that one matrix is stored in.
  RowStorage FormatOf(Role role) const {
    // The simulator of DRT's authors has one format, even for a dense B.
    const bool dense = widths.dense_b && role != Role::kA && drt_charges == DrtCharges::kMachine;
    return widths.own_storage[role].value_or(dense ? RowStorage::kDense : storage);
  }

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
  bool joins_pe_arrays = true;  // See PeSram() in config/sram.cc.
  Count glb_outputs = kUnlimitedOutputs;
  GivenSizes sizes{};
  LoopNest dataflow = LoopNest::kInner;
  RowStorage storage = RowStorage::kFibers;  // Of the sparse matrices. See FormatOf().
  DrtCharges drt_charges = DrtCharges::kMachine;
  // If false, A's GLB tiles are fetched even where the tile of B that they would meet is empty.
  bool skip_empty = true;
  Restraint restraint{};
  Widths widths{};
  GivenBandwidth dram_bandwidth{};
  SramNode arithmetic_node = SramNode::k65nm;
  std::optional<Loading> loading{};
  Eviction eviction = Eviction::kLru;
  Count lookahead = 8192;  // In reads.
  Count merge_ways = 64;
  double merge_share = 1;  // Of the PEs, those that can merge.
  Count burst_bytes = 1;
  Count tag_bytes = 0;  // For each line of a cache, which is one word of the GLB.
  bool drt_metadata = false;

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
