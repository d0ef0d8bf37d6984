#ifndef TAILORS_MODEL_TIMING_H_
#define TAILORS_MODEL_TIMING_H_

#include <bit>
#include <optional>

#include "tailors/model/traffic.h"
#include "tailors/model/waits.h"

namespace tailors::internal {

// What a dataflow's schedule reports besides the cycles, on a machine for which ModelsWaits()
// holds. A dataflow times its run in *units* of its own, such as gangs or stays, and may measure
// only a sample of them.
struct ScheduleFigures {
  bool whole_rows = false;  // Whether a PE holds its rows of A across the whole of a GLB tile.
  Count units = 0;
  Count measured_units = 0;
  // In a replay: the units were measured for another number of PEs, or another width of band.
  bool for_other_pes = false;
  // The cycles spent on round trips to DRAM and to the GLB before work can begin.
  double dram_waits = 0;
  double glb_waits = 0;
  double copied_bytes = 0;  // Of A, written into further PEs.
};

// All in cycles, but for `imbalance`.
struct Timing {
  double dram = 0;  // Stalls included, as in `glb`.
  double glb = 0;
  double compute = 0;
  double dram_stall = 0;
  double glb_stall = 0;
  double imbalance = 1;  // Compute cycles over those of evenly loaded PEs.
  double total = 0;
  const char* bottleneck = "dram";
  std::optional<ScheduleFigures> figures{};
  // Why the PEs wait. Only the proportions count, since CyclesSpent::Of() scales them to fill
  // `total`.
  Waits waits{};
  std::optional<double> half_width{};  // As in ScheduledCycles.
};

// The work of skip-ahead intersection.
struct SkipAheadWork {
  Count steps = 0;
  Count row_pairs = 0;
  bool sampled = false;
  bool by_tile_pair = false;  // Whether the steps are known for each pair of GLB tiles.
  double error = 0;           // The half-width of the steps' 95% interval, as a share of them.
};

// The work of merging sorted rows.
struct MergeWork {
  // How many comparisons each element passes in a merger of so many `ways`. If the ways are
  // unlimited, outputs are taken to be looked up by their coordinates, which takes one comparison.
  static Count LevelsOf(Count ways) {
    return ways == Architecture::kUnlimited ? 1 : static_cast<Count>(std::bit_width(ways - 1));
  }

  // The work where every product and every partial output passes one merger of so many `ways`.
  static MergeWork Through(Count ways, Count multiplies, Estimate partial_outputs) {
    const double elements =
        static_cast<double>(multiplies) + static_cast<double>(partial_outputs.value);
    return {partial_outputs, elements * static_cast<double>(LevelsOf(ways))};
  }

  // The partial outputs that one round of merging leaves for a later one. Each takes a step to
  // merge again.
  Estimate partial_outputs;
  double comparisons = 0;
};

// What a dataflow's PEs do in all, besides the multiplies and adds.
struct PeWork {
  Count steps = 0;          // Including the multiplies. Each takes a PE one cycle.
  double buffer_reads = 0;  // Of values and of coordinates, from the PEs' buffers.
  double copied_bytes = 0;  // Of A, copied into further PEs so that they share its work.
  // The pairs of nonempty rows that meet in the PEs. It is 0 where nothing is intersected.
  Count row_pairs = 0;
  std::optional<SkipAheadWork> skip_ahead{};  // Only under intersection=skip-ahead.
  std::optional<MergeWork> merging{};
};

// The work of PEs that take one step for each multiply, and make two reads for it: one of
// coordinates and one of a value.
inline PeWork OneStepPerMultiply(Count multiplies) {
  return {multiplies, 2 * static_cast<double>(multiplies)};
}

// The same for PEs that merge, and take a further step for each partial output.
inline PeWork StepsWithMerging(Count multiplies, const MergeWork& merging) {
  PeWork work = OneStepPerMultiply(multiplies);
  work.steps = Saturated(Wide{multiplies} + merging.partial_outputs.value);
  work.merging = merging;
  return work;
}

// The time by a dataflow's schedule, in which parts of the run wait for each other.
struct ScheduledCycles {
  double compute = 0;
  // The whole run, with its transfers from DRAM. It includes the stalls only if `figures` is set.
  double total = 0;
  std::optional<ScheduleFigures> figures{};
  std::optional<Waits> waits{};  // If the schedule tells their causes apart.
  // If the schedule was sampled, the half-width that this gives the 95% interval of `total`.
  std::optional<double> half_width{};
};

// DRAM, the GLB and evenly loaded PEs work side by side, and the slowest sets the time. A
// `schedule` can only make it longer.
Timing TimeOf(const Traffic& traffic, Count steps, const std::optional<ScheduledCycles>& schedule,
              const Architecture& architecture);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TIMING_H_
