// What the inner-product dataflow counts from the matrix: the work of intersection, a sample of its
// gangs, and the partial outputs that are open (begun but not finished). Like the rest of a trace,
// these counts are valid for buffers of any capacity. gangs/rules.h explains the terms.
#ifndef TAILORS_DATAFLOW_INNER_COUNTS_H_
#define TAILORS_DATAFLOW_INNER_COUNTS_H_

#include <memory>
#include <optional>
#include <vector>

#include "tailors/model/accuracy.h"
#include "tailors/model/sample_level.h"
#include "tailors/model/timing.h"
#include "tailors/product/output_shares.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The work of one pair of GLB tiles under skip-ahead intersection.
struct TilePair {
  Count a_tile = 0;  // Indexes into the operands' GLB TileSets.
  Count b_tile = 0;
  Count steps = 0;
  Count longest_block_steps = 0;  // Of the busiest M0 × N0 output block.
  Count new_outputs = 0;          // Outputs that this pair is the first to reach.
  Count spilled = 0;              // Partial outputs of earlier GLB slabs that this pair reads back.
};

// The work of skip-ahead intersection over the whole run.
struct Intersections {
  // Whether the work is listed for each pair of GLB tiles. Only the totals are known if
  // `pairs_left_out`, for DRT's grown tiles, where a dense B makes too many pairs to list, and in a
  // trace of model version 1 that has runs or a dense B.
  bool by_tile_pair() const { return !pairs.empty() || steps == 0; }

  Count steps = 0;
  Count row_pairs = 0;  // The pairs of a fiber of A and a fiber of B that are intersected.
  bool sampled = false;
  std::vector<TilePair> pairs;  // Ordered by A tile.
  // True if `pairs` could have been listed, but was not because the schedule had no use for it.
  bool pairs_left_out = false;
  // If `sampled`, how many draws of row pairs `steps` is as good as, and how many were made for
  // `pairs`.
  Count draws = 0;
  Count pair_draws = 0;
};

// What a PE holds of A: one PE tile, or a strip of them.
struct Holding {
  Count nonzeros = 0;
  Count fibers = 0;
  Count position = 0;  // How many nonzeros are stored before this holding in its GLB tile.
};

// The steps of one block. Blocks that have none are not listed.
struct GangBlock {
  static int32_t NoiseOf(double noise) {
    return static_cast<int32_t>(std::clamp(noise, -2e9, 2e9));
  }

  Index holding = 0;
  // If the steps were sampled: what the first half of that sample has more, and the second less.
  int32_t noise = 0;
  Count steps = 0;
};

// What is multicast of B at a time: one PE tile or, if A is held as strips, those PE tiles of one
// n0 that share a slab with some strip.
struct GangColumn {
  static constexpr Count kManySlabs = kMaxIndex;

  // The column meets `holdings` consecutive entries of GangWork::holdings, from `first_holding` on.
  Count first_holding = 0;
  Count holdings = 0;
  Count blocks = 0;  // How many entries of GangWork::blocks are its own.

  Count nonzeros = 0;
  Count fibers = 0;
  Count received = 0;  // The nonzeros that each holding needs of it, summed over the holdings.

  // Where the column is stored in its GLB tile, which decides whether the GLB bumps it.
  Count slab = kManySlabs;   // Its PE slab, unless it may span several.
  Count nonzeros_after = 0;  // The nonzeros of the GLB tile in that slab that are stored after it.

  // The outputs that the column's blocks are the first to reach, and the partial outputs that they
  // read back. They are counted only where A is held as strips. The noise is that of OutputShare.
  Count new_outputs = 0;
  Count spilled = 0;
  int64_t output_noise = 0;

  // Of a gang with many columns, only a sample is measured. Then this column stands for `weight`
  // columns, and belongs to one half of the sample unless it was certain to be drawn.
  double weight = 1;
  Half half = Half::kBoth;
};

// One gang of one pair of GLB tiles.
struct GangWork {
  double weight = 1;            // How many gangs of the run this one stands for in the sample.
  bool sampled_within = false;  // Whether any of its columns, steps or outputs come from a sample.
  bool glanced = false;         // Whether it was measured by a glance: see gangs/glance.h.
  GlbTile a_tile;
  GlbTile b_tile;
  // The tiles that the GLB prefetches for the next pair. There is no next tile of B if the next
  // pair has the same one.
  std::optional<GlbTile> next_a_tile;
  std::optional<GlbTile> next_b_tile;
  Count gangs_in_pair = 1;
  // About how many of those share a slab with B's tile, and so take any time.
  double gangs_with_work = 1;
  std::vector<Holding> holdings;
  std::vector<GangColumn> columns;  // In the order in which they are sent.
  std::vector<GangBlock> blocks;    // Column by column, and within a column by holding.
};

// The properties of a machine that decide which gangs it forms, and how many steps they take.
struct GangKind {
  bool strips = true;  // Whether A is held as strips, or else as single PE tiles.
  bool skip_ahead = false;
  Count band_rows = 1;      // The most rows of PE tiles in a band.
  Count most_holdings = 1;  // In a gang.

  friend auto operator<=>(const GangKind&, const GangKind&) = default;
};

struct GangSample {
  GangKind kind;
  SampleLevel level;
  double work = 0;  // What it took to measure.
  Count gangs = 0;  // How many there are in the whole run.
  std::vector<GangWork> drawn;
};

// A histogram of how many partial outputs a row of blocks has open when a PE tile of A in that row
// begins a stay. The spills for any size of output buffer follow from it.
struct OpenOutputs {
  // One bar of the histogram: `stays` stays begin with `outputs` partial outputs open.
  struct Level {
    Count outputs = 0;
    Count stays = 0;
  };
  // The histogram of one or more rows of blocks.
  struct Rows {
    double weight = 1;          // How many rows of blocks a sampled row stands for.
    std::vector<Level> levels;  // In falling order of outputs.
  };

  bool sampled() const { return parts.size() > 1 || half_width > 0; }

  // One part for each row of blocks, or GLB slab of one, that was drawn by chance, and a last part,
  // of weight 1, for all the rows that were certain to be drawn.
  std::vector<Rows> parts;
  // Where the levels within a row are themselves estimates, the half-width that this adds to the
  // 95% interval of the spills.
  Count half_width = 0;
};

// The schedule of the one machine that some counts were made for.
struct TimedSchedule {
  Restraint restraint;
  ScheduledCycles cycles;
};

struct Counts : DataflowCounts {
  Summary summary() const override {
    Summary all{.incomplete = incomplete,
                .sampled_traffic = open_outputs && open_outputs->sampled(),
                .samples = samples.size(),
                .product_walks = open_outputs ? 1U : 0U};
    for (const auto& sample : samples) {
      for (const GangWork& gang : sample->drawn) all.sampled_blocks += gang.blocks.size();
    }
    return all;
  }

  std::shared_ptr<const Intersections> intersections;  // Null unless counted under skip-ahead.
  // For each kind that was counted, its samples in rising order of level.
  std::vector<std::shared_ptr<const GangSample>> samples;
  std::shared_ptr<const OpenOutputs> open_outputs;  // Null if they were not counted.
  // True if the machine needs gangs or open outputs, but they were skipped to speed up a search.
  bool incomplete = false;
  Accuracy accuracy;                   // How far the samples are refined.
  std::optional<TimedSchedule> timed;  // In place of `samples`, unless CountPlan::KeepsSamples().
  // False if the counts are incomplete, or are from a release whose sequencer never held back and
  // whose samples do not show their own noise.
  bool may_hold_back = false;
};

// The trace's counts. They are empty if it has none, and the model then leaves out the waits and
// spills that they would add.
inline const Counts& CountsOf(const TilingTrace& trace) {
  static const Counts none;
  const Counts* const counts = trace.counts_as<Counts>();
  return counts != nullptr ? *counts : none;
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_COUNTS_H_
