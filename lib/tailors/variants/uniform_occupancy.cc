#include "tailors/variants/uniform_occupancy.h"

#include "tailors/dataflow/dataflow.h"
#include "tailors/variants/beside_masks.h"

namespace tailors::internal {
namespace {

// The tax of finding operands at one level, where each stationary tile walks the whole moving
// operand.
Tax MatchingTax(const LevelTrace& a, const LevelTrace& b, Side stationary) {
  const Wide walks = (stationary == Side::kA ? a : b).tiles.size();
  const LevelTrace& moving = stationary == Side::kA ? b : a;
  return {Saturated(walks * moving.tiles.size()), Saturated(walks * moving.occupancies.nonzeros())};
}

}  // namespace

Layout RunsOn(const Architecture& machine) {
  const Capacities& capacities = machine.capacities;
  return RunTiling{.a = {capacities.glb_a, capacities.pe_a},
                   .b = {capacities.glb_b, capacities.pe_b}};
}

std::optional<Layout> UniformOccupancyVariant::LayoutOn(const Architecture& machine) const {
  return RunsOn(machine);
}

absl::StatusOr<VariantChoice> UniformOccupancyVariant::Choose(SharedWork& work,
                                                              const Settings& settings) const {
  TAILORS_ASSIGN_OR_RETURN(const Layout runs,
                           LayoutBesideMasks(work, settings.architecture, RunsOn));
  TAILORS_ASSIGN_OR_RETURN(const TilingTrace tiles, work.Tiles(runs));
  const Stationary stationary = DataflowOf(settings.architecture).stationary();
  Tax tax = TaxOfMeasuring(tiles);
  tax += MatchingTax(tiles.a->glb, tiles.b->glb, stationary.glb);
  tax += MatchingTax(tiles.a->pe, tiles.b->pe, stationary.pe);
  return VariantChoice{runs, tax};
}

}  // namespace tailors::internal
