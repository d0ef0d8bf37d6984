#include "tailors/study/paper/swiftiles_accuracy.h"

#include "tailors/base/memo.h"
#include "tailors/base/statistics.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal {
namespace {

double RateOf(const Distribution& occupancies, Count capacity) {
  return Ratio(occupancies.TilesAbove(capacity), occupancies.tiles());
}

std::vector<Count> Percentiles(const Distribution& occupancies, double scale = 1) {
  std::vector<Count> values;
  for (Count percent = 0; percent <= 100; ++percent) {
    values.push_back(static_cast<Count>(
        std::llround(scale * static_cast<double>(occupancies.Percentile(percent)))));
  }
  return values;
}

std::vector<RateError> ErrorAgainstK(const TileRequest& base, Count seeds) {
  Memo<std::pair<Index, Index>, double> rates;
  std::vector<RateError> points;
  for (const Count k :
       std::initializer_list<Count>{0, 1, 2, 5, 10, 20, 50, TilerOptions::kAllTiles}) {
    const bool all = k == TilerOptions::kAllTiles;
    std::vector<double> errors(k == 0 || all ? 1 : seeds);
    ParallelFor(errors.size(), [&](size_t i) {
      TileRequest request = base;
      request.options.k = k;
      request.options.seed += i;
      Tax tax;
      const Shape shape = SwiftilesTiler(request, tax);
      const double rate = rates.Get({shape.rows, shape.k}, [&] {
        return RateOf(OccupanciesAt(*base.operand, shape), base.capacity);
      });
      errors[i] = std::abs(rate - base.options.y);
    });
    points.push_back({k, Mean(errors)});
  }
  return points;
}

}  // namespace

SwiftilesAccuracy MeasureSwiftiles(const Pattern& operand, Count capacity,
                                   const TilerOptions& options, Count seeds) {
  TileRequest request(operand, capacity, options);
  request.options.k = TilerOptions::kAllTiles;
  Tax tax;
  const SwiftilesSteps steps = RunSwiftiles(request, tax);
  const Distribution initial = OccupanciesAt(operand, steps.initial);
  const Distribution observed = OccupanciesAt(operand, steps.target);
  return {.capacity = capacity,
          .tiles = observed.tiles(),
          .initial_rate = RateOf(initial, capacity),
          .scaled_rate = RateOf(observed, capacity),
          .error_by_k = ErrorAgainstK(request, seeds),
          .percentiles = {Percentiles(initial),
                          Percentiles(initial, Ratio(steps.target.size(), steps.initial.size())),
                          Percentiles(observed)}};
}

}  // namespace tailors::internal
