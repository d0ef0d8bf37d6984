#ifndef TAILORS_STUDY_ONE_OPERAND_H_
#define TAILORS_STUDY_ONE_OPERAND_H_

#include <string>
#include <vector>

#include "tailors/engine/given_settings.h"
#include "tailors/engine/result.h"
#include "tailors/matrix/workload.h"

namespace tailors::internal {

// What one tiler makes of one operand, for one buffer.
struct TileResult {
  Origin matrix;
  std::string strategy;
  Count capacity = 0;
  Settings settings;
  Shape tile;
  Count tiles = 0;
  BufferStats stats;
  OccupancySummary occupancy;
  Tax tax;
  double tiling_seconds = 0;  // The median of those below.
  std::vector<double> tiling_seconds_each{};
  std::optional<ReorderFacts> reorder{};
  std::optional<Workload> tiled{};  // Its A is the operand, in the order that was tiled.
};

absl::Status CheckTileRequest(const std::string& strategy, Count capacity);

// The settings of such requests. Their `variants` are the tilers' own names, each once.
absl::StatusOr<Settings> ResolveForTiling(GivenSettings& given,
                                          const std::vector<std::string>& strategies,
                                          Count capacity, const Settings& defaults = {});

absl::Status CheckRepeats(Count repeats);

// The operand is reordered as it would be for A·Aᵀ, with a cache of that capacity. The tiler is
// timed `repeats` times. If that is more than once, an untimed call comes first, to warm the
// caches.
absl::StatusOr<TileResult> TileOperand(const MatrixFile& file, const std::string& strategy,
                                       Count capacity, const Settings& settings, Count repeats = 1);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_ONE_OPERAND_H_
