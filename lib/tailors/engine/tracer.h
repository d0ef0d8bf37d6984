#ifndef TAILORS_ENGINE_TRACER_H_
#define TAILORS_ENGINE_TRACER_H_

#include <atomic>
#include <tuple>

#include "tailors/base/memo.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/engine/open.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// The shared work of one workload: it remembers each stage's answers, by the settings of that
// stage.
class Tracer : public SharedWork {
 public:
  // `identity` has the workload's name and origins; the tracer fills in the rest.
  Tracer(Workload workload, WorkloadFacts identity);
  // Defined in tracer.cc: inlined into a caller that is built with less optimisation, it would loop
  // over every element that it frees.
  ~Tracer() override;
  explicit Tracer(NamedWorkload named)
      : Tracer(std::move(named.workload), std::move(named.identity)) {}

  const Workload& workload() const override { return workload_; }
  std::shared_ptr<SharedWork> InOrder(const Settings& settings) override;
  std::shared_ptr<const RowOrder> OrderUnder(const Settings& settings) override;
  absl::StatusOr<TilerChoice> Choose(const std::string& name, const Architecture& architecture,
                                     TilerOptions options) override;
  absl::StatusOr<TilingTrace> Tiles(const Layout& layout) override;
  absl::StatusOr<TilingTrace> TilesToScore(const Layout& layout,
                                           const Architecture& machine) override;
  Estimate Spilled(const TilingTrace& tiles, const Architecture& architecture,
                   const CountOptions& options) override;
  absl::StatusOr<TilingTrace> Counted(const Layout& layout, const Settings& settings,
                                      Coverage coverage) override;
  absl::StatusOr<std::shared_ptr<const TilingTrace>> Refined(TilingTrace tiles,
                                                             const Settings& settings,
                                                             Coverage coverage) override;
  absl::StatusOr<SharedCounts> RefinedCounts(const WorkloadFacts& facts, const TilingTrace& tiles,
                                             const Architecture& architecture,
                                             const CountPlan& plan) override;
  absl::StatusOr<SharedCounts> Counts(const TilingTrace& tiles, const Architecture& architecture,
                                      const CountPlan& plan) override;
  WorkloadFacts Facts(const CountOptions& options) override;
  const OutputCounter& Counter() override;
  void Trim() override;

  // An operand with more tiles than this is only outlined, where that is enough. Results are the
  // same either way. It is set before any other call.
  void set_most_whole_tiles(Count tiles) { most_whole_tiles_ = tiles; }
  // See CountCache::set_sample_budget(). It too is set before any other call.
  void set_sample_budget(Count tiles) { cache_.set_sample_budget(tiles); }

 private:
  using OperandOr = absl::StatusOr<SharedOperand>;

  // The key of a count of outputs. A dataflow, a layout and `merge.ways` (0 where it has no effect)
  // name the spills of those tiles. std::nullopt names the nonzeros of Z.
  using Countable = std::optional<std::tuple<const Dataflow*, Layout, Count>>;

  using Grid = std::tuple<const Pattern*, Index, Index, Index, Index>;

  // Like TilesOf(), but keeps only an operand's outline where that saves memory and is enough for
  // the result on `machine`.
  absl::StatusOr<TilingTrace> OutlinesOf(const Tiling& wanted, const Architecture& machine);
  absl::StatusOr<TilingTrace> TilesOf(const Tiling& wanted);
  absl::StatusOr<TilingTrace> TilesOf(const RunTiling& runs);
  absl::StatusOr<TilingTrace> TilesOf(const Growth& growth);

  OperandOr OnGrid(const Pattern& operand, Shape outer, Shape inner);
  // Like OnGrid(), but outlines a sparse operand. If the outline must have its grid, it does so
  // only where a sample shows many tiles, and none that overbooks a PE.
  OperandOr Outline(const Pattern& operand, Shape outer, Shape inner, Count pe_capacity,
                    bool with_grid);
  OperandOr InRuns(const Pattern& operand, Runs runs);
  OperandOr Hold(CutOperand operand);
  Estimate CountOnce(const Countable& what, const CountOptions& options,
                     absl::FunctionRef<Estimate()> count);

  Workload workload_;
  WorkloadFacts identity_;
  Lazy<std::unique_ptr<OutputCounter>> counter_;
  Lazy<Workload::Effectual> effectual_;
  Memo<std::tuple<const Dataflow*, std::string, Room, TilerOptions>, TilerChoice> choices_;
  Memo<Grid, OperandOr> grids_;
  Memo<Grid, TileGlimpse> glimpses_;
  Memo<std::pair<Grid, bool>, SharedOperand> outlines_;  // With or without the grid.
  Memo<std::pair<const Pattern*, Runs>, OperandOr> runs_;
  Memo<Growth, absl::StatusOr<TilingTrace>> grown_;
  SeedMemo<Countable, Estimate> output_counts_;
  // The dataflows' own counts. It also sums the size of the tiles above, to say when to trim.
  CountCache cache_;
  Count most_whole_tiles_;
  Memo<ReorderRequest, std::shared_ptr<const RowOrder>> orders_;
  Memo<ReorderRequest, std::shared_ptr<Tracer>> reordered_;
  Tracer* original_ = nullptr;  // If this is one of another tracer's `reordered_`.
};

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_TRACER_H_
