#include "tailors/study/position_space.h"

#include "tailors/base/stopwatch.h"
#include "tailors/study/objective.h"
#include "tailors/tiling/uniform_occupancy.h"

namespace tailors::internal {
namespace {

absl::StatusOr<std::shared_ptr<const OperandTrace>> Cut(const Pattern& operand, Count glb_capacity,
                                                        Count pe_capacity) {
  TAILORS_ASSIGN_OR_RETURN(PositionTiles tiles, CutByPosition(operand, glb_capacity, pe_capacity));
  return TraceOperand(tiles.nest, std::move(tiles.pe));
}

Index MeanRows(Index rows, const LevelTrace& level) {
  return static_cast<Index>(CeilDiv(rows, std::max<Count>(1, level.tiles.size())));
}

Tax MatchingTax(const LevelTrace& stationary, const LevelTrace& moving) {
  return {stationary.tiles.size() * moving.tiles.size(),
          stationary.tiles.size() * moving.occupancies.nonzeros()};
}

}  // namespace

absl::Status TraceByPosition(Tracer& tracer, const Settings& settings, VariantTrace& variant) {
  const Stopwatch stopwatch;
  const Workload& workload = tracer.workload();
  const Capacities& capacities = settings.architecture.capacities;
  TilingTrace trace;
  trace.position_space = true;
  TAILORS_ASSIGN_OR_RETURN(trace.a, Cut(workload.a(), capacities.glb_a, capacities.pe_a));
  TAILORS_ASSIGN_OR_RETURN(trace.b, Cut(workload.b(), capacities.glb_b, capacities.pe_b));
  const Index m = workload.m();
  const Index k = workload.k();
  const Index n = workload.n();
  trace.tiling = Tiling{{MeanRows(m, trace.a->glb), k, MeanRows(n, trace.b->glb)},
                        {MeanRows(m, trace.a->pe), k, MeanRows(n, trace.b->pe)}}
                     .ClippedTo({m, k, n});
  variant.tax = TaxOfTracing(trace);
  variant.tax += MatchingTax(trace.b->glb, trace.a->glb);
  variant.tax += MatchingTax(trace.a->pe, trace.b->pe);
  variant.tiling_seconds = stopwatch.Seconds();

  if (settings.architecture.intersection == Intersection::kSkipAhead) {
    // Tiles that span K pair every row with every row, wherever they are cut.
    TAILORS_ASSIGN_OR_RETURN(const auto strips, tracer.Complete(trace.tiling, settings));
    trace.intersections = strips->intersections;
    if (trace.intersections) trace.intersections->pairs.clear();
  }
  variant.tiles = std::make_shared<const TilingTrace>(std::move(trace));
  return absl::OkStatus();
}

}  // namespace tailors::internal
