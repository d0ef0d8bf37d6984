// Thins out the columns of a gang that has very many.
//
// A drawn column that stands for w columns is timed in slow motion, w times as long (gang_time.h).
// That keeps the queues of the PEs as they would be only if its neighbours are slowed down alike.
// So all columns of one class of the sending order have the same chance, and the chance never rises
// along that order. A class's chance grows with its share of the gang's work, nonzeros and columns.
#include "tailors/dataflow/inner/gangs/column_sample.h"

#include <algorithm>
#include <cmath>

namespace tailors::internal::inner {
namespace {

constexpr double kLeastColumns = 32;
constexpr double kBlocksPerColumn = 1;  // What sending a column costs to time, in blocks.
// A sample is timed three times: whole, and by halves. So it must be well below the gang's size.
constexpr double kLargestSample = 0.3;
constexpr double kLargestShareOfBlocks = 0.12;
constexpr double kWorthThinning = 0.6;  // A larger chance is raised to 1.

double Real(Count count) { return static_cast<double>(static_cast<int64_t>(count)); }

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

// Draws the columns of one class as they come. The chances of all classes are laid end to end, and
// one column is drawn at random in each unit of their sum.
class ClassDrawer {
 public:
  // `position` is the sum of the chances in all earlier classes. All classes must have the same
  // `seed`.
  ClassDrawer(double chance, double position, uint64_t seed)
      : chance_(chance), position_(position), seed_(seed), point_(PointIn(position)) {
    if (point_ < position) point_ = PointIn(position + 1);
  }

  // The weight of the class's next column, or 0 if it is not drawn.
  double WeightOfNext() {
    if (chance_ > kWorthThinning) return 1;
    double weight = 0;
    for (position_ += chance_; point_ < position_; point_ = PointIn(point_ + 1))
      weight += 1 / chance_;
    return weight;
  }

 private:
  double PointIn(double place) const {
    return std::floor(place) + Random(seed_, static_cast<uint64_t>(place)).Unit();
  }

  double chance_;
  double position_;
  uint64_t seed_;
  double point_;  // The next position at which a column is drawn.
};

}  // namespace

std::vector<DrawnColumn> DrawColumns(const Meeting& meeting, std::span<const ColumnKey> keys,
                                     double blocks, Random& random) {
  const ColumnClasses classes = ClassesOfColumns(keys);
  std::vector<ColumnSums> sums(classes.count);
  for (size_t i = 0; i < keys.size(); ++i) {
    const Meeting::Column& column = meeting.columns()[i];
    const Count with_steps = std::min<Count>(keys[i].work, meeting.HoldingsOf(column).size());
    sums[classes.of_column[i]] +=
        {1, Real(keys[i].work), Real(column.nonzeros), Real(with_steps) + kBlocksPerColumn};
  }
  ColumnSums all;
  for (const ColumnSums& each : sums) all += each;
  std::vector<DrawnColumn> drawn;
  if (all.columns * kLargestSample <= kLeastColumns ||
      all.blocks * kLargestShareOfBlocks <= blocks) {
    drawn.reserve(keys.size());
    for (const size_t i : OrderOfColumns(keys, classes)) drawn.push_back({static_cast<Index>(i)});
    return drawn;
  }

  std::vector<double> shares(sums.size());
  double least = 0;
  for (size_t i = sums.size(); i-- > 0;)
    shares[i] = least = std::max(least, sums[i].columns > 0 ? sums[i].ShareOf(all) : 0);
  const double per_share = ChancePerShare(sums, shares, blocks);
  std::vector<ClassDrawer> drawers;
  drawers.reserve(sums.size());
  const uint64_t seed = random.Next();
  double position = 0;
  for (size_t i = 0; i < sums.size(); ++i) {
    const double chance = per_share * shares[i];
    drawers.emplace_back(chance, position, seed);
    position += chance > kWorthThinning ? 0 : chance * sums[i].columns;
  }

  std::vector<DrawnColumn> unsorted;
  std::vector<ColumnKey> drawn_keys;
  ColumnClasses drawn_classes{classes.count, {}};
  for (Index i = 0; i < keys.size(); ++i) {
    double weight = drawers[classes.of_column[i]].WeightOfNext();
    // A column that is far fuller than the rest of its class is too rare to leave to chance.
    if (per_share * Real(meeting.columns()[i].nonzeros) >= all.nonzeros) weight = 1;
    if (weight == 0) continue;
    unsorted.push_back({i, weight});
    drawn_keys.push_back(keys[i]);
    drawn_classes.of_column.push_back(classes.of_column[i]);
  }
  Count turn = random.Below(2);
  for (const size_t i : OrderOfColumns(drawn_keys, drawn_classes)) {
    DrawnColumn& column = drawn.emplace_back(unsorted[i]);
    if (column.weight > 1) column.half = ++turn % 2 == 0 ? Half::kFirst : Half::kSecond;
  }
  return drawn;
}

}  // namespace tailors::internal::inner
