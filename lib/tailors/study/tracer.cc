#include "tailors/study/tracer.h"

#include "tailors/base/memory.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/trace/intersections.h"

namespace tailors::internal {

Tracer::Tracer(Workload workload, WorkloadFacts identity)
    : workload_(std::move(workload)), identity_(std::move(identity)) {
  identity_.extents = {workload_.m(), workload_.k(), workload_.n()};
}

const OutputCounter& Tracer::Counter() {
  return *counter_.Get([this] { return std::make_unique<OutputCounter>(workload_); });
}

absl::StatusOr<Tracer::Choice> Tracer::Choose(const std::string& name, const Capacities& capacities,
                                              TilerOptions options) {
  TAILORS_ASSIGN_OR_RETURN(const Tiler tiler, FindTiler(name));
  if (name == "dense" || name == "prescient")
    options = {.shape = options.shape};  // They do not sample.
  return choices_.Get({name, capacities, options}, [&] {
    Choice choice;
    choice.tiling = ChooseTiling(tiler, workload_, capacities, options, choice.tax);
    return choice;
  });
}

Tracer::SharedOperand Tracer::OperandTiles(const Pattern& operand, Shape outer, Shape inner) {
  return operands_.Get(
      {&operand, outer.rows, outer.k, inner.rows, inner.k}, [&]() -> SharedOperand {
        const Nest nest = NestOf(operand, outer, inner);
        constexpr Count kBytesPerTile = 32;  // At both levels.
        const Count cells = Count{nest.rows.tiles()} * nest.k.tiles();
        if (operand.dense() && cells > MemoryLimitBytes() / kBytesPerTile) {
          return TooLarge("the dense operand has ", cells,
                          " tiles, more than the memory holds; use a smaller width");
        }
        TileSet tiles = ExtractTiles(operand, nest);
        tiles_since_trim_ += tiles.size() + nest.rows.tiles() + 4 * Count{nest.k.tiles()};
        return TraceOperand(nest, std::move(tiles));
      });
}

absl::StatusOr<TilingTrace> Tracer::Tiles(const Tiling& wanted) {
  TilingTrace trace;
  trace.tiling = wanted.ClippedTo(identity_.extents);
  const auto& [glb, pe] = trace.tiling;
  TAILORS_ASSIGN_OR_RETURN(trace.a, OperandTiles(workload_.a(), glb.a(), pe.a()));
  TAILORS_ASSIGN_OR_RETURN(trace.b, OperandTiles(workload_.b(), glb.b(), pe.b()));
  return trace;
}

Estimate Tracer::CountOnce(const std::optional<Tiling>& tiling, const CountOptions& options,
                           absl::FunctionRef<Estimate()> count) {
  const auto make = [&] { return Counted{count(), options.seed}; };
  CountOptions any_seed = options;
  any_seed.seed = 0;
  const Counted first = counts_.Get({tiling, any_seed, false}, make);
  if (!first.estimate.sampled || first.seed == options.seed) return first.estimate;
  return counts_.Get({tiling, options, true}, make).estimate;
}

Estimate Tracer::Spilled(const TilingTrace& tiles, const CountOptions& options) {
  if (tiles.a->nest.k.outer_tiles() <= 1) return Estimate::Exact(0);
  return CountOnce(tiles.tiling, options, [&] {
    return Counter().Spilled(
        {workload_, tiles.a->nest, tiles.b->nest, tiles.a->pe.tiles, tiles.b->pe.tiles}, options);
  });
}

Tracer::SharedTiles Tracer::Complete(const Tiling& wanted, const Settings& settings) {
  const bool skip_ahead = settings.architecture.intersection == Intersection::kSkipAhead;
  TAILORS_ASSIGN_OR_RETURN(TilingTrace trace, Tiles(wanted));
  return complete_.Get(
      {trace.tiling, settings.counting(), skip_ahead ? settings.intersection_budget : 0},
      [&]() -> SharedTiles {
        if (skip_ahead && workload_.b().dense()) {
          // A dense row is indexed, not intersected.
          trace.intersections = {Counter().multiplies(), Counter().multiplies(), false, {}};
        } else if (skip_ahead) {
          TAILORS_ASSIGN_OR_RETURN(
              trace.intersections,
              TraceIntersections(workload_, *trace.a, *trace.b, settings.intersection_budget,
                                 settings.tiler.seed));
          tiles_since_trim_ += 4 * trace.intersections->pairs.size();
        }
        trace.spilled = Spilled(trace, settings.counting());
        return std::make_shared<const TilingTrace>(std::move(trace));
      });
}

WorkloadFacts Tracer::Facts(const CountOptions& options) {
  const Workload::Effectual& effectual =
      effectual_.Get([this] { return workload_.CountEffectual(); });
  WorkloadFacts facts = identity_;
  facts.multiplies = Counter().multiplies();
  facts.output_nonzeros =
      CountOnce(std::nullopt, options, [&] { return Counter().Nonzeros(options); });
  facts.effectual_nonzeros = effectual.nonzeros;
  facts.effectual_rows = effectual.rows;
  return facts;
}

absl::StatusOr<Evaluation> Tracer::Evaluate(const Tiling& tiling, const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const auto trace, Complete(tiling, settings));
  return internal::Evaluate(Facts(settings.counting()), *trace, settings.architecture);
}

void Tracer::Trim() {
  constexpr Count kFewTiles = 1 << 16;
  if (tiles_since_trim_ < kFewTiles + workload_.a().nonzeros() / 4) return;
  tiles_since_trim_ = 0;
  complete_.DropUnused();
  operands_.DropUnused();
}

}  // namespace tailors::internal
