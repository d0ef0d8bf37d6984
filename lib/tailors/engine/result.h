#ifndef TAILORS_ENGINE_RESULT_H_
#define TAILORS_ENGINE_RESULT_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tailors/config/arithmetic.h"
#include "tailors/config/settings.h"
#include "tailors/config/sram.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/evaluate.h"
#include "tailors/model/buffer_stats.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

template <typename T>
struct PerOperand {
  const T& operator[](Side side) const { return side == Side::kA ? a : b; }

  T a{};
  T b{};
};

// Over the nonempty tiles of one operand at one level, in nonzeros.
struct OccupancySummary {
  static OccupancySummary Of(const Distribution& occupancies);

  Count min = 0;
  Count p25 = 0;
  Count p50 = 0;
  Count p75 = 0;
  Count p90 = 0;
  Count p99 = 0;
  Count max = 0;
  double mean = 0;
  Distribution::Histogram histogram;
};

// One operand in one buffer.
struct BufferResult {
  Count capacity = 0;
  Count fifo = 0;
  Count tiles = 0;
  BufferStats stats;
  OccupancySummary occupancy;
};

struct BufferResults {
  PerOperand<BufferResult> glb;
  PerOperand<BufferResult> pe;
};

// The cycles that each part of the machine would take alone. Stalls and load imbalance are
// included.
struct CyclesByPart {
  Count dram = 0;
  Count glb = 0;
  Count compute = 0;
};

// Cycles spent waiting for round trips to DRAM, and to the GLB.
struct StallsByParent {
  Count dram = 0;
  Count glb = 0;
};

struct NonzerosMoved {
  struct Dram {
    Count a = 0;
    Count b = 0;
    Count spilled = 0;  // Once for each round trip.
  };

  Dram dram;
  PerOperand<Count> glb;  // Taken by the PEs.
};

struct BytesMoved {
  struct Dram {
    // The bytes that take time and energy under `accounting`.
    Count Counted(Accounting accounting) const {
      return a + b + (accounting == Accounting::kFull ? spilled + z : 0);
    }

    Count a = 0;
    Count b = 0;
    Count spilled = 0;  // Both ways.
    Count z = 0;
  };

  Dram dram;
  PerOperand<Count> glb;
};

// What no tiling can beat, and how many times as much this one takes.
struct BoundResult {
  Count dram_bytes = 0;
  double dram_bytes_ratio = 1;
  Count cycles = 0;
  double cycles_ratio = 1;
};

// The work of skip-ahead intersection.
struct IntersectionResult {
  Count steps = 0;
  Count row_pairs = 0;
  bool sampled = false;
  double load_imbalance = 1;
  bool by_tile_pair = true;  // If not, `schedule=tile-pair` could not be applied.
};

// How the dataflow's schedule ran the tiles. The members keep their released names: `gangs` counts
// the units that the dataflow times, which are stays under dataflow=row-wise and phases under
// dataflow=outer.
struct ScheduleResult {
  bool strips = false;  // The PEs held strips of A, and not single tiles.
  Count gangs = 0;
  Count measured_gangs = 0;
  Estimate cycles_count;
  double load_imbalance = 1;
  StallsByParent start_cycles;  // Before each pair of GLB tiles, and before each gang.
  Count copied_bytes = 0;
  bool for_other_pes = false;
  // Where the sequencer held back for want of room for outputs: the PEs that it used, or the rows
  // of PE tiles in a band.
  std::optional<Count> pes_used{};
  std::optional<Count> band_rows{};
};

// The room for partial outputs, and those that spilled for want of it.
struct OutputBufferResult {
  Count capacity = 0;
  Count spilled = 0;
};

struct MergingResult {
  Estimate partial_outputs;  // Those that one pass left for another.
  Count comparisons = 0;
  double energy_pj = 0;  // The part of the result's energy that merging takes on chip.
};

// Tiles that grew at run time. The result's extents are then means.
struct GrownResult {
  Count strips = 0;        // The panels of B, which DRT's authors call strips.
  bool published = false;  // They are charged as by DRT's own simulator.
};

// In the order of kComponents, and of kActions.
struct EnergyByComponent {
  std::array<double, kComponents.size()> picojoules{};
};
struct ActionTotals {
  std::array<Count, kActions.size()> counts{};
  std::optional<Count>
      pe_writes_of_a{};  // Among the PE buffers' writes, if they have their own energy.
};

// One variant on one machine. Fields have the names, units and meanings of schemas/run.schema.json.
struct VariantResult {
  std::string variant;
  Tiling tiles;
  bool position_space = false;  // The tiles are runs of nonzeros, and the extents are means.
  Count cycles = 0;
  double seconds = 0;
  double energy_pj = 0;
  std::string bottleneck;
  CyclesByPart cycles_by;
  StallsByParent stall_cycles;  // Caused by too small a FIFO region.
  NonzerosMoved nonzeros;
  BytesMoved bytes;
  Estimate spilled_count;
  BoundResult lower_bound;
  std::vector<std::string> caveats;
  Tax tax;
  BufferResults buffers;
  EnergyByComponent energy_pj_by;
  ActionTotals actions;
  std::optional<double> chosen_y;
  std::optional<IntersectionResult> intersection;
  // With ideal intersection: the least that skip-ahead would take, where that is above `cycles`.
  std::optional<Count> skip_ahead_floor_cycles;
  std::optional<ScheduleResult> schedule;
  std::optional<OutputBufferResult> output_buffer;  // Unless it is unlimited.
  std::optional<GrownResult> grown;
  // The settings that the variant chose in place of the run's, each as "KEY=VALUE".
  std::optional<std::vector<std::string>> chosen_settings;
  // These two are absent only from results that an older release stored.
  std::optional<Estimate> cycles_count{};
  std::optional<CyclesSpent> cycles_spent{};
  // The settings that the variant chose and cut its tiles for, where a replay has replaced them.
  std::optional<std::vector<std::string>> replaced_settings{};
  std::optional<MergingResult> merging{};
  // Where dram.burst_bytes applies: the part of `bytes.dram` that only fills up bursts.
  std::optional<Count> burst_padding_bytes{};

  // The cycles with their interval, as far as the result has one.
  Estimate CyclesCount() const {
    return cycles_count.value_or(schedule ? schedule->cycles_count : Estimate::Exact(cycles));
  }
};

// How many times less time and energy a variant takes than a baseline.
struct Gain {
  static Gain Of(const VariantResult& variant, const VariantResult& baseline);

  std::array<double, 2> Interval() const {
    return speedup_interval.value_or(std::array{speedup, speedup});
  }
  bool IsSampled() const { return Interval()[0] < Interval()[1]; }
  bool IsEqual() const { return equal.value_or(false); }

  std::string variant;
  std::string baseline;
  double speedup = 1;
  double energy_ratio = 1;
  // The ends of the speedup's 95% interval, and whether that includes 1, so that the two cannot be
  // told apart. Absent only from results that an older release stored.
  std::optional<std::array<double, 2>> speedup_interval{};
  std::optional<bool> equal{};
};

// How long the estimator itself took: the only part that differs between equal runs.
struct WallClock {
  double read_seconds = 0;
  std::optional<double> trace_seconds;
  double replay_seconds = 0;
  std::vector<std::pair<std::string, double>> tiling_seconds_by;
  std::optional<double> reorder_seconds{};  // A part of `trace_seconds`.
};

// The result of a run or a replay. Every table, CSV row and page is made from one of these.
struct RunResult {
  // The sizes, energies and areas of the buffers.
  Srams sram() const { return SramsOf(settings.architecture); }

  // The energies and areas of the multipliers and the adders.
  Arithmetic arithmetic() const { return ArithmeticOf(settings.architecture); }

  // The hardware that one of the results ran on.
  Architecture MachineOf(const VariantResult& result) const;

  std::string version = kVersion;
  Count model_version = kModelVersion;  // For a replay, that of the trace.
  WorkloadFacts workload;
  Settings settings;
  std::vector<VariantResult> results;
  std::vector<Gain> ratios;              // Each variant against each one before it.
  std::optional<Settings> traced_under;  // If a replay changed the hardware.
  std::optional<WallClock> timing;
};

// Whether A or B has no zeros. `settings` are those that the workload was read under.
bool IsFull(const WorkloadFacts& workload, Role operand, const Settings& settings);

// Evaluates each variant of `trace` on the hardware of `settings`.
absl::StatusOr<RunResult> ResultOf(const Trace& trace, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_RESULT_H_
