#ifndef TAILORS_VARIANTS_SHARED_WORK_H_
#define TAILORS_VARIANTS_SHARED_WORK_H_

#include <memory>
#include <string>

#include "tailors/config/settings.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/dataflow/evaluate.h"

namespace tailors::internal {

// The tiling and counting of one workload, as variants call on it. Whatever two variants or two
// settings have in common is done once, and answers never depend on what was asked before. Methods
// may be called from several threads.
class SharedWork {
 public:
  struct TilerChoice {
    Tiling tiling;
    Tax tax;
  };

  virtual ~SharedWork() = default;

  virtual const Workload& workload() const = 0;

  // The SharedWork of this workload with its rows in the order that the setting `reorder` asks for.
  // The methods below do not reorder, so a job begins with this. The answer must not outlive this
  // object.
  virtual std::shared_ptr<SharedWork> InOrder(const Settings& settings) = 0;
  virtual std::shared_ptr<const RowOrder> OrderUnder(const Settings& settings) = 0;

  // What the tiler called `name` chooses at both levels.
  virtual absl::StatusOr<TilerChoice> Choose(const std::string& name,
                                             const Architecture& architecture,
                                             TilerOptions options) = 0;

  // The tiles alone: `spilled` is 0, and `counts` is null. Extents are clipped.
  virtual absl::StatusOr<TilingTrace> Tiles(const Layout& layout) = 0;

  // Like Tiles(), where only the result on `machine` is wanted. The operands may then be outlines
  // (trace/operand_trace.h), which are quicker to make and far smaller.
  virtual absl::StatusOr<TilingTrace> TilesToScore(const Layout& layout,
                                                   const Architecture& machine) = 0;

  virtual Estimate Spilled(const TilingTrace& tiles, const Architecture& architecture,
                           const CountOptions& options) = 0;

  // The dataflow's own counts for these tiles.
  virtual absl::StatusOr<SharedCounts> Counts(const TilingTrace& tiles,
                                              const Architecture& architecture,
                                              const CountPlan& plan) = 0;

  // Adds the samples of the schedule to the dataflow's counts. `tiles` must already have its
  // spills, and the answer of Counts().
  virtual absl::StatusOr<SharedCounts> RefinedCounts(const WorkloadFacts& facts,
                                                     const TilingTrace& tiles,
                                                     const Architecture& architecture,
                                                     const CountPlan& plan) = 0;

  // The tiles with their spills and the answer of Counts().
  virtual absl::StatusOr<TilingTrace> Counted(const Layout& layout, const Settings& settings,
                                              Coverage coverage) = 0;

  // Adds the answer of RefinedCounts() to that of Counted() for the same settings and coverage.
  virtual absl::StatusOr<std::shared_ptr<const TilingTrace>> Refined(TilingTrace tiles,
                                                                     const Settings& settings,
                                                                     Coverage coverage) = 0;

  // Counted(), then Refined(): all that the model needs under `settings`, and on the other machines
  // that `coverage` asks for.
  absl::StatusOr<std::shared_ptr<const TilingTrace>> Complete(const Layout& layout,
                                                              const Settings& settings,
                                                              Coverage coverage) {
    TAILORS_ASSIGN_OR_RETURN(TilingTrace tiles, Counted(layout, settings, coverage));
    return Refined(std::move(tiles), settings, coverage);
  }

  // Cheaper after Spilled(), whose exact pass also counts the outputs.
  virtual WorkloadFacts Facts(const CountOptions& options) = 0;

  virtual const OutputCounter& Counter() = 0;

  // If many tiles are cached, frees those that have not been used since the last time it freed any.
  virtual void Trim() = 0;

  absl::StatusOr<Evaluation> Evaluate(const Layout& layout, const Settings& settings) {
    TAILORS_ASSIGN_OR_RETURN(const auto trace, Complete(layout, settings, Coverage::kResultOnly));
    return internal::Evaluate(Facts(settings.counting()), *trace, settings.architecture);
  }
};

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_SHARED_WORK_H_
