// A fiber with much work is counted. The others are taken in order, in groups of about equal work.
// Two fibers are drawn from each group, in proportion to their work, and the whole group is given
// their outputs for each unit of work. That leaves each group's total unbiased.
#include "tailors/product/output_shares.h"

#include <algorithm>
#include <vector>

namespace tailors::internal {

bool ShareOutOutputs(std::span<const OutputFiber> fibers, double draws, Random& random,
                     absl::FunctionRef<OutputShare(size_t)> count,
                     absl::FunctionRef<void(size_t, OutputShare)> add) {
  double all = 0;
  for (const OutputFiber& fiber : fibers) all += fiber.work * fiber.weight;
  const double per_draw = draws < static_cast<double>(fibers.size()) ? all / draws : 0;

  bool exact = true;
  std::vector<size_t> group;
  std::vector<double> work_up_to;
  const auto draw = [&] {
    const auto at = std::ranges::lower_bound(work_up_to, random.Unit() * work_up_to.back());
    const size_t i = group[static_cast<size_t>(at - work_up_to.begin())];
    return count(i) * (1 / fibers[i].work);
  };
  const auto end_group = [&] {
    if (group.size() <= 2) {
      for (const size_t i : group) add(i, count(i));
    } else {
      exact = false;
      const OutputShare first = draw();
      const OutputShare second = draw();
      for (const size_t i : group) {
        const double half = fibers[i].work / 2;
        add(i, {half * (first.fresh + second.fresh), half * (first.spilled + second.spilled),
                half * (first.moved() - second.moved() + first.noise + second.noise)});
      }
    }
    group.clear();
    work_up_to.clear();
  };
  for (size_t i = 0; i < fibers.size(); ++i) {
    const double work = fibers[i].work * fibers[i].weight;
    if (work >= per_draw) {
      add(i, count(i));
      continue;
    }
    group.push_back(i);
    work_up_to.push_back(work + (work_up_to.empty() ? 0 : work_up_to.back()));
    if (work_up_to.back() >= 2 * per_draw) end_group();
  }
  end_group();
  return exact;
}

}  // namespace tailors::internal
