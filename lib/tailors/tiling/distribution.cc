#include "tailors/tiling/distribution.h"

#include <algorithm>

namespace tailors::internal {

Distribution::Distribution(std::span<const uint32_t> occupancies) {
  // Small occupancies are counted in a table, and only the rest are sorted. Those are few beside
  // the matrix's nonzeros: either each has 4,096 or more, or there are fewer tiles than that in
  // all.
  std::vector<Count> tally(std::min<size_t>(occupancies.size(), 1 << 12));
  std::vector<uint32_t> large;
  for (const uint32_t occupancy : occupancies) {
    if (occupancy < tally.size()) {
      ++tally[occupancy];
    } else {
      large.push_back(occupancy);
    }
  }
  std::sort(large.begin(), large.end());
  const auto add = [this](Count occupancy, Count count) {
    const Step step{occupancy, tiles() + count, nonzeros() + count * occupancy};
    if (!steps_.empty() && max() == occupancy) steps_.pop_back();
    steps_.push_back(step);
  };
  for (size_t occupancy = 0; occupancy < tally.size(); ++occupancy) {
    if (tally[occupancy] != 0) add(occupancy, tally[occupancy]);
  }
  for (const uint32_t occupancy : large) add(occupancy, 1);
}

void Distribution::operator+=(const Distribution& more) {
  std::vector<Step> steps;
  steps.reserve(steps_.size() + more.steps_.size());
  // Merge the two sorted lists. `own` and `other` are the last steps taken from each, whose totals
  // still apply at every higher occupancy.
  Step own;
  Step other;
  for (size_t i = 0, j = 0; i < steps_.size() || j < more.steps_.size();) {
    const Count next_own = i < steps_.size() ? steps_[i].occupancy : kSaturated;
    const Count next_other = j < more.steps_.size() ? more.steps_[j].occupancy : kSaturated;
    if (next_own <= next_other) own = steps_[i++];
    if (next_other <= next_own) other = more.steps_[j++];
    steps.push_back(
        {std::min(next_own, next_other), own.tiles + other.tiles, own.nonzeros + other.nonzeros});
  }
  steps_ = std::move(steps);
}

Distribution::Step Distribution::UpTo(Count occupancy) const {
  const auto after = std::partition_point(
      steps_.begin(), steps_.end(), [&](const Step& step) { return step.occupancy <= occupancy; });
  return after == steps_.begin() ? Step() : after[-1];
}

Count Distribution::Percentile(Count percent) const {
  if (steps_.empty()) return 0;
  const Count rank = CeilDiv(tiles() * percent, 100);
  return std::partition_point(steps_.begin(), steps_.end(),
                              [&](const Step& step) { return step.tiles < rank; })
      ->occupancy;
}

Distribution::Histogram Distribution::Bin(int bins) const {
  if (steps_.empty()) return {};
  const Count min = steps_.front().occupancy;
  const double growth = std::pow(Ratio(max() + 1, min), 1.0 / bins);
  Histogram histogram{{min}, {}};
  auto edge = static_cast<double>(min);
  for (int bin = 1; bin <= bins; ++bin) {
    edge *= growth;
    const Count begin = histogram.edges.back();
    const Count end = bin == bins ? max() + 1 : static_cast<Count>(std::llround(edge));
    if (end <= begin) continue;  // Rounding left this bin with no width.
    histogram.edges.push_back(end);
    histogram.tiles.push_back(TilesAbove(begin - 1) - TilesAbove(end - 1));
  }
  return histogram;
}

}  // namespace tailors::internal
