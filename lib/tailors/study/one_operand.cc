#include "tailors/study/one_operand.h"

#include <algorithm>

#include "tailors/base/job.h"
#include "tailors/base/median.h"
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

absl::Status CheckRepeats(Count repeats) {
  constexpr Count kMostRepeats = 1'000'000;
  if (repeats == 0 || repeats > kMostRepeats)
    return WrongCall("--repeats must be from 1 to ", kMostRepeats);
  return absl::OkStatus();
}

absl::StatusOr<Settings> ResolveForTiling(GivenSettings& given,
                                          const std::vector<std::string>& strategies,
                                          Count capacity, const Settings& defaults) {
  TAILORS_ASSIGN_OR_RETURN(Settings settings, given.Resolve(defaults));
  settings.variants.clear();
  for (const std::string& strategy : strategies) {
    TAILORS_ASSIGN_OR_RETURN(const std::string name, TilerNameOf(strategy));
    TAILORS_RETURN_IF_ERROR(CheckTileRequest(name, capacity));
    if (std::ranges::count(settings.variants, name) == 0) settings.variants.push_back(name);
  }
  given.WarnOfUnused(settings, kReading | kTiling);
  return settings;
}

absl::StatusOr<TileResult> TileOperand(const MatrixFile& file, const std::string& strategy,
                                       Count capacity, const Settings& settings, Count repeats) {
  TAILORS_RETURN_IF_ERROR(CheckTileRequest(strategy, capacity));
  TAILORS_RETURN_IF_ERROR(CheckRepeats(repeats));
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
  const Tiler tiler = *FindTiler(strategy);
  const TileRequest request(operand, capacity, settings.tiler);
  std::vector<double> seconds;
  const auto timed = [&](Tax& counted) {
    StopIfAsked();
    const Stopwatch stopwatch;
    const Shape answer = SizeOperand(tiler, request, counted);
    seconds.push_back(stopwatch.Seconds());
    return answer;
  };
  const Shape shape = timed(tax);
  if (repeats > 1) seconds.clear();
  for (Tax again; seconds.size() < repeats;) timed(again);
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
                    .tiling_seconds = MedianOf(seconds),
                    .tiling_seconds_each = seconds,
                    .reorder = reorder,
                    .tiled = workload};
}

}  // namespace tailors::internal
