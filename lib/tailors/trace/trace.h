#ifndef TAILORS_TRACE_TRACE_H_
#define TAILORS_TRACE_TRACE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/version.h"
#include "tailors/io/matrix_file.h"
#include "tailors/product/estimate.h"
#include "tailors/tiling/tiler.h"
#include "tailors/trace/operand_trace.h"
#include "tailors/trace/schedule_trace.h"

// What a tiling leaves behind: everything that the model needs, and no matrix.
namespace tailors::internal {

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

struct TilingTrace {
  Layout layout() const {
    if (std::holds_alternative<Nest>(a->cut)) return tiling;
    if (grown() != nullptr) return grown()->growth;
    return RunTiling{std::get<Runs>(a->cut), std::get<Runs>(b->cut)};
  }

  // Null unless the tiles grew.
  const Grown* grown() const { return std::get_if<Grown>(&a->cut); }

  Tiling tiling;  // Where tiles differ in their extents, the means.
  SharedOperand a;
  SharedOperand b;
  Estimate spilled;
  std::optional<Intersections> intersections;
  ScheduleTrace schedule{};
};

struct VariantTrace {
  std::string variant;
  Tax tax;
  std::optional<double> chosen_y;
  std::shared_ptr<const TilingTrace> tiles;
  double tiling_seconds = 0;                   // Not stored in files.
  std::vector<std::string> chosen_settings{};  // Each "KEY=VALUE", in place of the run's.
};

struct WorkloadFacts {
  std::string name;
  Origin a;
  std::optional<Origin> b;  // If B is a file of its own.
  Extents extents;
  Count multiplies = 0;
  Estimate output_nonzeros;
  // Of both operands: the nonzeros that take part in a multiply, and the rows that hold them.
  Count effectual_nonzeros = 0;
  Count effectual_rows = 0;
};

struct Trace {
  WorkloadFacts workload;
  std::string settings_json;  // The settings that the tiles were chosen under.
  std::vector<VariantTrace> variants;
  Count model_version = kModelVersion;  // Of the release that made the counts.
};

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_H_
