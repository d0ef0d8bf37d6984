// Thins out the columns of a gang that has very many.
//
// A drawn column that stands for w columns is timed in slow motion, w times as long (gang_time.h).
// That keeps the queues of the PEs as they would be only if its neighbours are slowed down alike.
// So all columns of one class of the sending order have the same chance, and the chance never rises
// along that order. It follows the class's work, nonzeros and columns.
#include "tailors/dataflow/inner/gangs/column_sample.h"

#include <algorithm>

namespace tailors::internal::inner {
namespace {

constexpr double kLeastColumns = 32;
constexpr double kBlocksPerColumn = 1;  // What sending a column costs to time, in blocks.
// A sample is timed three times: whole, and by halves. So it must be well below the gang's size.
constexpr double kLargestSample = 0.3;
constexpr double kLargestShareOfBlocks = 0.12;
constexpr double kWorthThinning = 0.6;  // A larger chance is raised to 1.

struct ColumnSums {
  void operator+=(const ColumnSums& more) {
    columns += more.columns;
    work += more.work;
    nonzeros += more.nonzeros;
    blocks += more.blocks;
  }

  // The mean share that each of these columns has of `all`.
  double ShareOf(const ColumnSums& all) const {
    return (2 * Ratio(work, all.work) + nonzeros / all.nonzeros + columns / all.columns) / columns;
  }

  double columns = 0;
  double work = 0;
  double nonzeros = 0;
  double blocks = 0;
};

// The least chance per share at which the sample has enough blocks and enough columns.
double ChancePerShare(std::span<const ColumnSums> classes, std::span<const double> shares,
                      double blocks) {
  constexpr double kStep = 1.1;
  for (double chance = kLeastColumns / 4;; chance *= kStep) {
    ColumnSums drawn;
    for (size_t i = 0; i < classes.size(); ++i) {
      drawn.columns += std::min(1.0, chance * shares[i]) * classes[i].columns;
      drawn.blocks += std::min(1.0, chance * shares[i]) * classes[i].blocks;
    }
    if (drawn.columns >= kLeastColumns && drawn.blocks >= blocks) return chance;
  }
}

}  // namespace

std::vector<DrawnColumn> DrawColumns(const Meeting& meeting, std::span<const ColumnKey> keys,
                                     double blocks, Random& random) {
  std::vector<size_t> ends;
  const std::vector<size_t> order = OrderOfColumns(keys, &ends);
  const auto sums_of = [&](size_t i) {
    const Meeting::Column& column = meeting.columns()[i];
    const Count with_steps = std::min<Count>(keys[i].work, meeting.HoldingsOf(column).size());
    return ColumnSums{1, static_cast<double>(keys[i].work), static_cast<double>(column.nonzeros),
                      static_cast<double>(with_steps) + kBlocksPerColumn};
  };
  std::vector<ColumnSums> classes(ends.size());
  ColumnSums all;
  for (size_t i = 0, place = 0; i < ends.size(); ++i) {
    for (; place < ends[i]; ++place) classes[i] += sums_of(order[place]);
    all += classes[i];
  }
  std::vector<DrawnColumn> drawn;
  if (all.columns * kLargestSample <= kLeastColumns ||
      all.blocks * kLargestShareOfBlocks <= blocks) {
    drawn.reserve(order.size());
    for (const size_t i : order) drawn.push_back({static_cast<Index>(i)});
    return drawn;
  }

  std::vector<double> shares(classes.size());
  double least = 0;
  for (size_t i = classes.size(); i-- > 0;)
    shares[i] = least = std::max(least, classes[i].ShareOf(all));
  const double per_share = ChancePerShare(classes, shares, blocks);
  double due = random.Unit();
  Count turn = random.Below(2);
  for (size_t i = 0, place = 0; i < ends.size(); ++i) {
    const double chance = per_share * shares[i];
    for (; place < ends[i]; ++place) {
      const auto column = static_cast<Index>(order[place]);
      // A column that is far fuller than the rest of its class is too rare to leave to chance.
      const auto nonzeros = static_cast<double>(meeting.columns()[column].nonzeros);
      if (chance > kWorthThinning || per_share * nonzeros >= all.nonzeros) {
        drawn.push_back({column});
      } else if (due += chance; due >= 1) {
        due -= 1;
        drawn.push_back({column, 1 / chance, ++turn % 2 == 0 ? Half::kFirst : Half::kSecond});
      }
    }
  }
  return drawn;
}

}  // namespace tailors::internal::inner
