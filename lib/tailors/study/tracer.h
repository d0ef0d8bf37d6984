#ifndef TAILORS_STUDY_TRACER_H_
#define TAILORS_STUDY_TRACER_H_

#include <memory>
#include <string>
#include <tuple>

#include "tailors/base/memo.h"
#include "tailors/model/evaluate.h"
#include "tailors/model/settings.h"

namespace tailors::internal {

// Tiles and traces one workload, and remembers what it has done: variants and settings that share
// a tiling share its tiles and output counts. Results never depend on what was asked before.
// Methods may be called from several threads.
class Tracer {
 public:
  struct Choice {
    Tiling tiling;
    Tax tax;
  };

  // `identity` has the workload's name and origins; the tracer fills in the rest.
  Tracer(Workload workload, WorkloadFacts identity);

  const Workload& workload() const { return workload_; }

  // What the tiler called `name` chooses at both levels.
  absl::StatusOr<Choice> Choose(const std::string& name, const Capacities& capacities,
                                TilerOptions options);

  // The tiles alone: `spilled` is 0, and there are no intersections.
  absl::StatusOr<TilingTrace> Tiles(const Tiling& wanted);

  Estimate Spilled(const TilingTrace& tiles, const CountOptions& options);

  // Everything that the model needs under `settings`.
  absl::StatusOr<std::shared_ptr<const TilingTrace>> Complete(const Tiling& wanted,
                                                              const Settings& settings);

  // Cheaper after Spilled(), whose exact pass also counts the outputs.
  WorkloadFacts Facts(const CountOptions& options);

  absl::StatusOr<Evaluation> Evaluate(const Tiling& tiling, const Settings& settings);

  // Once the tiles held are many, frees those that have not been used since this last did.
  void Trim();

 private:
  using SharedOperand = absl::StatusOr<std::shared_ptr<const OperandTrace>>;
  using SharedTiles = absl::StatusOr<std::shared_ptr<const TilingTrace>>;

  // An exact count serves every seed.
  struct Counted {
    Estimate estimate;
    uint64_t seed = 0;
  };

  SharedOperand OperandTiles(const Pattern& operand, Shape outer, Shape inner);
  Estimate CountOnce(const std::optional<Tiling>& tiling, const CountOptions& options,
                     absl::FunctionRef<Estimate()> count);
  const OutputCounter& Counter();

  Workload workload_;
  WorkloadFacts identity_;
  Lazy<std::unique_ptr<OutputCounter>> counter_;
  Lazy<Workload::Effectual> effectual_;
  Memo<std::tuple<std::string, Capacities, TilerOptions>, Choice> choices_;
  Memo<std::tuple<const Pattern*, Index, Index, Index, Index>, SharedOperand> operands_;
  Memo<std::tuple<std::optional<Tiling>, CountOptions, bool>, Counted> counts_;
  Memo<std::tuple<Tiling, CountOptions, Count>, SharedTiles> complete_;
  std::atomic<Count> tiles_since_trim_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_TRACER_H_
