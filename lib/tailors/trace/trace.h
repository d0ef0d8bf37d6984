// A trace is what a tiling leaves behind: everything that the model needs, and no matrix.

#ifndef TAILORS_TRACE_TRACE_H_
#define TAILORS_TRACE_TRACE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/version.h"
#include "tailors/io/matrix_file.h"
#include "tailors/product/estimate.h"
#include "tailors/reorder/order.h"
#include "tailors/tiling/tiler.h"
#include "tailors/trace/operand_trace.h"

namespace tailors::internal {

// What one dataflow has counted from the matrix, beyond the tiles and the spills. Each dataflow
// derives a type of its own from this, in the counts.h of its folder. Only that folder looks
// inside.
class DataflowCounts {
 public:
  // What a search over tilings needs to know of the counts.
  struct Summary {
    bool incomplete = false;       // Counting in more detail could raise the result.
    bool sampled_traffic = false;  // Some of the traffic is estimated from a sample.
    // What the counting cost, so that a search can keep to its budget: how many samples of the
    // schedule were drawn, how many blocks those measured, and how many times the whole symbolic
    // product was walked.
    Count samples = 0;
    Count sampled_blocks = 0;
    Count product_walks = 0;
  };

  virtual ~DataflowCounts() = default;
  virtual Summary summary() const { return {}; }
};

using SharedCounts = std::shared_ptr<const DataflowCounts>;

// The trace of one tiling: the tiles of both operands, the spills and the dataflow's counts.
struct TilingTrace {
  Layout layout() const {
    if (std::holds_alternative<Nest>(a->cut)) return tiling;
    if (grown() != nullptr) return grown()->growth;
    return RunTiling{std::get<Runs>(a->cut), std::get<Runs>(b->cut)};
  }

  // Null unless the tiles are DRT's.
  const Grown* grown() const { return std::get_if<Grown>(&a->cut); }

  // Null unless the counts are of that type.
  template <typename Counts>
  const Counts* counts_as() const {
    return dynamic_cast<const Counts*>(counts.get());
  }
  DataflowCounts::Summary summary() const {
    return counts ? counts->summary() : DataflowCounts::Summary();
  }

  Tiling tiling;  // The tiles' extents, or the mean extents if tiles differ.
  SharedOperand a;
  SharedOperand b;
  Estimate spilled;       // The partial outputs that go to DRAM and come back.
  SharedCounts counts{};  // Null until they are counted, and for a dataflow that has none.
};

// One variant's tiling, and what the variant did to find it.
struct VariantTrace {
  std::string variant;
  Tax tax;
  std::optional<double> chosen_y;
  std::shared_ptr<const TilingTrace> tiles;
  double tiling_seconds = 0;  // Not stored in files.
  // Settings that the variant chose for itself, each as "KEY=VALUE". They override the run's.
  std::vector<std::string> chosen_settings{};
  // Settings that the variant chose, and that a replay has replaced. Not stored in files.
  std::vector<std::string> replaced_settings{};
};

// What is known of a workload whatever its tiling.
struct WorkloadFacts {
  bool IsSynthetic() const { return a.synthetic || (b && b->synthetic); }

  std::string name;
  Origin a;
  std::optional<Origin> b;  // If B is a file of its own, or random.
  Extents extents;
  Count multiplies = 0;
  Estimate output_nonzeros;
  // Summed over A and B: the nonzeros that take part in a multiply, and the rows that hold them.
  Count effectual_nonzeros = 0;
  Count effectual_rows = 0;
  // A's part of those sums. It is absent from the traces of older releases.
  struct EffectualPart {
    Count nonzeros = 0;
    Count rows = 0;
  };
  std::optional<EffectualPart> effectual_a{};
  std::optional<ReorderFacts> reorder{};  // If the workload was renumbered.
};

struct Trace {
  WorkloadFacts workload;
  std::string settings_json;  // The settings that the tiles were chosen under.
  std::vector<VariantTrace> variants;
  Count model_version = kModelVersion;  // Of the release that made the counts.
};

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_H_
