// What the inner-product dataflow counts from the matrix: the work of intersection, a sample of its
// gangs, and the partial outputs that are open. Like the rest of a trace, these hold for buffers of
// any capacity. gangs/rules.h explains the terms.
#ifndef TAILORS_DATAFLOW_INNER_COUNTS_H_
#define TAILORS_DATAFLOW_INNER_COUNTS_H_

#include <memory>
#include <optional>
#include <vector>

#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The work of one pair of GLB tiles under skip-ahead intersection.
struct TilePair {
  Count a_tile = 0;  // Places in the operands' GLB TileSets.
  Count b_tile = 0;
  Count steps = 0;
  Count longest_block_steps = 0;  // Of the busiest M0 × N0 output block.
  Count new_outputs = 0;
  Count spilled = 0;
};

struct Intersections {
  // False if there are only the totals: in a trace of model version 1 with position-space tiles or
  // a dense B, where a dense B makes too many pairs to list, and for grown tiles.
  bool by_tile_pair() const { return !pairs.empty() || steps == 0; }

  Count steps = 0;
  Count row_pairs = 0;
  bool sampled = false;
  std::vector<TilePair> pairs;  // Ordered by A tile.
  bool pairs_left_out = false;  // They could be listed, but the run's schedule had no use for them.
};

// What a PE holds of A: one PE tile, or a strip of them.
struct Holding {
  Count nonzeros = 0;
  Count fibers = 0;
  Count position = 0;  // The nonzeros before it in its GLB tile.
};

// What is multicast of B at a time: one PE tile, or the tiles of one n0 that match some strip.
struct GangColumn {
  static constexpr Count kManySlabs = kMaxIndex;

  // The holdings that it meets.
  Count first_holding = 0;
  Count holdings = 0;

  Count merged = 0;  // In a gang of very many columns, one entry is the sum of this many.
  Count nonzeros = 0;
  Count fibers = 0;
  Count received = 0;  // Nonzeros, summed over the holdings that match them.

  // Where it lies in its GLB tile.
  Count slab = kManySlabs;
  Count slab_nonzeros = 0;
  Count nonzeros_after = 0;  // In the slab.

  // Estimates, made only where A is held as strips.
  Count new_outputs = 0;
  Count spilled = 0;
};

// One gang of one pair of GLB tiles.
struct GangWork {
  double weight = 1;  // The gangs that it stands for.
  GlbTile a_tile;
  GlbTile b_tile;
  std::optional<GlbTile> next_a_tile;  // Those that the GLB fetches meanwhile.
  std::optional<GlbTile> next_b_tile;
  Count gangs_in_pair = 1;
  std::vector<Holding> holdings;
  std::vector<GangColumn> columns;  // In the order in which they are sent.
  std::vector<Count> steps;  // For each column, of its block with each holding that it meets.
};

// What a machine's gangs, and their steps, depend on.
struct GangKind {
  bool strips = true;
  bool skip_ahead = false;
  Count band_rows = 1;

  friend auto operator<=>(const GangKind&, const GangKind&) = default;
};

struct GangSample {
  GangKind kind;
  Count gangs = 0;  // Of the whole run.
  std::vector<GangWork> drawn;
};

// How many partial outputs a row of blocks has open when a tile of A begins its stay.
struct OpenOutputs {
  struct Level {
    Count outputs = 0;
    Count stays = 0;
  };
  struct Rows {
    double weight = 1;          // Above 1 for a row of blocks that was drawn by chance.
    std::vector<Level> levels;  // In falling order of outputs.
  };

  bool sampled() const { return parts.size() > 1 || half_width > 0; }

  std::vector<Rows> parts;  // The last has all the rows that were certain to be counted.
  // What estimating the levels themselves adds to the 95% interval of any overflow.
  Count half_width = 0;
};

struct Counts : DataflowCounts {
  Summary summary() const override {
    Summary all{.incomplete = incomplete,
                .sampled_traffic = open_outputs && open_outputs->sampled(),
                .samples = samples.size(),
                .product_walks = open_outputs ? 1U : 0U};
    for (const auto& sample : samples) {
      for (const GangWork& gang : sample->drawn) all.sampled_blocks += gang.steps.size();
    }
    return all;
  }

  std::shared_ptr<const Intersections> intersections;      // Null unless counted under skip-ahead.
  std::vector<std::shared_ptr<const GangSample>> samples;  // One for each kind that was counted.
  std::shared_ptr<const OpenOutputs> open_outputs;         // Null if they were not counted.
  bool incomplete = false;  // The machine has waits or overflows that were left out for a search.
};

// Empty if the trace has none. The model then leaves out what they would add.
inline const Counts& CountsOf(const TilingTrace& trace) {
  static const Counts none;
  const Counts* const counts = trace.counts_as<Counts>();
  return counts != nullptr ? *counts : none;
}

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_COUNTS_H_
