#include "tailors/compat/model.h"

#include "tailors/compat/convert.h"
#include "tailors/dataflow/inner/caveats.h"
#include "tailors/dataflow/inner/check/count_simulator.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/dataflow/inner/sequencer.h"
#include "tailors/dataflow/inner/traffic/traffic.h"
#include "tailors/engine/tracer.h"
#include "tailors/product/spills/spills.h"
#include "tailors/variants/score.h"
#include "tailors/variants/variant.h"

namespace tailors::internal::compat {

Estimate OutputCounter::Spilled(const TiledProduct& tiled, const CountOptions& options) const {
  return internal::CountSpills(counter_, tiled, options);
}

Count RowPairs(const OperandTrace& a, const OperandTrace& b) { return inner::RowPairs(a.pe, b.pe); }

absl::StatusOr<inner::Intersections> TraceIntersections(const Workload& workload,
                                                        const OperandTrace& a,
                                                        const OperandTrace& b, Count budget,
                                                        uint64_t seed) {
  return inner::TraceIntersections(workload, Today(a), Today(b), budget, seed);
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) {
  const internal::TilingTrace tiles = Today(trace);
  return inner::CountTraffic(workload, tiles, inner::Sequenced(workload, tiles, architecture));
}

Timing CountCycles(const WorkloadFacts& workload, const TilingTrace& trace, const Traffic& traffic,
                   const Architecture& architecture) {
  const internal::TilingTrace tiles = Today(trace);
  return inner::CountCycles(workload, tiles, traffic,
                            inner::Sequenced(workload, tiles, architecture));
}

inner::Steps StepsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) {
  return inner::StepsOf(workload, Today(trace), architecture);
}

ActionCounts CountActions(const WorkloadFacts& workload, const Traffic& traffic, inner::Steps steps,
                          Accounting accounting) {
  return ActionsOf(workload, traffic, inner::WorkOf(workload, steps), accounting);
}

absl::StatusOr<Evaluation> Evaluate(const WorkloadFacts& workload, const TilingTrace& trace,
                                    const Architecture& architecture) {
  return internal::Evaluate(workload, Today(trace), architecture);
}

std::vector<std::string> CaveatsOf(const WorkloadFacts& workload, const TilingTrace& trace,
                                   const Architecture& architecture, double cycles) {
  return inner::CaveatsOf(workload, Today(trace), architecture, cycles);
}

Score ScoreOf(const Evaluation& evaluation, Objective objective) {
  const internal::Score score = internal::Score::Of(evaluation, objective);
  return {score.objective, score.tie_break};
}

Tax TaxOfTracing(const TilingTrace& trace) { return TaxOfMeasuring(Today(trace)); }

absl::StatusOr<Simulation> Simulate(const Operand& a, const Operand& b, Extents whole,
                                    const std::optional<Tiling>& tiling,
                                    const Architecture& architecture) {
  const auto [glb_a, glb_b, pe_a, pe_b] = architecture.capacities;
  const Layout layout = tiling ? Layout(*tiling) : RunTiling{{glb_a, pe_a}, {glb_b, pe_b}};
  const auto matrix_of = [&](const Operand& operand, Index rows) {
    Buffer<Entry> entries;
    for (const Element& element : operand) entries.push_back({element.row, element.k});
    return Matrix::FromEntries(rows, whole.k, std::move(entries));
  };
  // The sequencer chooses how far to hold back from the counts, so those come first.
  TAILORS_ASSIGN_OR_RETURN(
      Workload workload,
      Workload::Product(matrix_of(a, whole.m), matrix_of(b, whole.n).Transposed()));
  internal::Tracer tracer(std::move(workload), {});
  internal::Settings settings;
  settings.architecture = architecture;
  TAILORS_ASSIGN_OR_RETURN(const internal::TilingTrace tiles,
                           tracer.Counted(layout, settings, Coverage::kThisMachine));
  return inner::SimulateCounts(
      a, b, whole, layout,
      inner::Sequenced(tracer.Facts(settings.counting()), tiles, architecture));
}

}  // namespace tailors::internal::compat
