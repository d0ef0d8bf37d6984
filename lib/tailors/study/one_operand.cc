#include "tailors/study/one_operand.h"

#include "tailors/base/stopwatch.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors::internal {

absl::Status CheckTileRequest(const std::string& strategy, Count capacity) {
  TAILORS_RETURN_IF_ERROR(FindTiler(strategy).status());
  if (capacity == 0 || capacity > kMaxIndex)
    return WrongCall("--capacity must be from 1 to ", kMaxIndex);
  return absl::OkStatus();
}

absl::StatusOr<Settings> ResolveForTiling(GivenSettings& given, std::string& strategy,
                                          Count capacity, const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, given.Resolve(defaults));
  TAILORS_ASSIGN_OR_RETURN(strategy, TilerNameOf(strategy));
  TAILORS_RETURN_IF_ERROR(CheckTileRequest(strategy, capacity));
  settings.variants = {strategy};
  given.WarnOfUnused(settings, kReading | kTiling);
  return settings;
}

absl::StatusOr<TileResult> TileOperand(const MatrixFile& file, const std::string& strategy,
                                       Count capacity, const Settings& settings) {
  TAILORS_RETURN_IF_ERROR(CheckTileRequest(strategy, capacity));
  Workload workload(file.matrix);
  Tax tax;
  std::optional<ReorderFacts> reorder;
  if (settings.reorder != Reorder::kNone) {
    Settings sized = settings;
    sized.architecture.capacities.glb_b = capacity;
    const RowOrder order = FindOrder(workload, sized.OrderFor(workload));
    workload = Reordered(workload, order);
    reorder = order.facts;
    tax.nonzeros = order.facts.tax_nonzeros;
  }
  const Pattern& operand = workload.a();
  const Stopwatch stopwatch;
  const Shape shape =
      SizeOperand(*FindTiler(strategy), TileRequest(operand, capacity, settings.tiler), tax);
  const double seconds = stopwatch.Seconds();
  const Distribution occupancies = OccupanciesAt(operand, shape);
  return TileResult{.matrix = file.origin,
                    .strategy = strategy,
                    .capacity = capacity,
                    .settings = settings,
                    .tile = shape,
                    .tiles = occupancies.tiles(),
                    .stats = StatsOf(occupancies, BufferSpec(Idiom::kBuffet, capacity, 0), {}),
                    .occupancy = OccupancySummary::Of(occupancies),
                    .tax = tax,
                    .tiling_seconds = seconds,
                    .reorder = reorder,
                    .tiled = workload};
}

}  // namespace tailors::internal
