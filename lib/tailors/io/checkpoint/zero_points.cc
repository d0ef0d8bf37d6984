#include "tailors/io/checkpoint/zero_points.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>

#include "tailors/base/status.h"

namespace tailors::internal {
namespace {

absl::StatusOr<Count> ZeroPointAt(const NpyArray& points, Count i) {
  if (points.is_integer()) return points.Integer(i);
  if (points.IsZero(i)) return 0;
  const std::optional<double> value = points.Real(i);
  if (!value)
    return Failure("its zero points are of a type that is not read; save them as integers");
  if (!(std::abs(*value) < 0x1p53 && *value == std::floor(*value)))
    return Failure("its zero points are not whole numbers, so no weight is exactly 0");
  return static_cast<Count>(static_cast<int64_t>(*value));
}

}  // namespace

absl::StatusOr<ZeroPoints> ZeroPoints::Of(const NpyArray& points, const Flattening& flat) {
  const std::vector<Count>& shape = points.shape();
  Count down = 1;
  Count across = 1;
  if (shape.size() == 2 && !(flat.outputs_last && shape[0] == 1)) {
    down = shape[0];
    across = shape[1];
  } else {
    // A vector has one for each output channel, or else for each input.
    const bool by_column =
        flat.outputs_last ? points.size() == flat.cols : points.size() != flat.rows;
    (by_column ? across : down) = points.size();
  }
  if (points.size() == 0 || flat.rows % down != 0 || flat.cols % across != 0)
    return Failure("its zero points, of ", ShapeText(shape), ", do not divide its weights evenly");
  ZeroPoints spread;
  spread.cols_ = flat.cols;
  spread.across_ = across;
  spread.block_rows_ = flat.rows / down;
  spread.block_cols_ = flat.cols / across;
  for (Count i = 0; i < points.size(); ++i) {
    TAILORS_ASSIGN_OR_RETURN(const Count value, ZeroPointAt(points, i));
    spread.values_.push_back(value);
  }
  return spread;
}

bool ZeroPoints::OutnumberZeros(const NpyArray& weights) const {
  Count at_point = 0;
  Count at_zero = 0;
  for (Count i = 0; i < weights.size(); ++i) {
    const Count weight = weights.Integer(i);
    at_point += weight == At(i) ? 1U : 0U;
    at_zero += weight == 0 ? 1U : 0U;
  }
  return at_point > 2 * at_zero && 10 * at_point >= weights.size();
}

bool SeemsToHaveZeroPoint(const NpyArray& weights) {
  constexpr Count kShortestRun = 32;  // In fewer weights, any value may be common by chance.
  constexpr Count kMostLookedAt = 1 << 16;
  constexpr size_t kFewestValues = 8;
  constexpr size_t kValuesOfAByte = 256;
  if (!weights.is_integer() || weights.element_bytes() != 1 || weights.size() < kShortestRun)
    return false;
  const Count looked_at = std::min(weights.size(), kMostLookedAt);
  const Count run = std::max(kShortestRun, weights.size() / weights.shape()[0]);
  std::bitset<kValuesOfAByte> seen;
  Count commonest = 0;
  Count zeros = 0;
  for (Count first = 0; first < looked_at; first += run) {
    std::array<Count, kValuesOfAByte> counts{};
    for (Count i = first; i < std::min(looked_at, first + run); ++i) {
      const Count value = weights.Integer(i) % kValuesOfAByte;
      ++counts[value];
      seen.set(value);
    }
    zeros += counts[0];
    commonest += *std::max_element(counts.begin() + 1, counts.end());
  }
  // Under 2:4 sparsity, half of the weights are 0.
  return seen.count() >= kFewestValues && commonest > zeros && 20 * commonest >= 9 * looked_at;
}

}  // namespace tailors::internal
