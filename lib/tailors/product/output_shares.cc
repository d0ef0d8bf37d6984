// Estimates each fiber's outputs by stratified sampling.
//
// 1. A fiber with much work is counted exactly.
// 2. The others are put in classes by their work, because outputs per unit of work can differ
//    widely: they are few in a dense block's rows, and about one in sparse rows.
// 3. Each class is cut, in order, into groups of about equal SizeOf(). Two fibers are drawn from
//    each group, in proportion to their work times their weight, and are counted.
// 4. Every fiber of the group is given the two draws' mean outputs per unit of work, which leaves
//    the group's total unbiased. The difference between the two draws gives the `noise`.
#include "tailors/product/output_shares.h"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

namespace tailors::internal {
namespace {

constexpr size_t kClasses = 33;

// Each class has up to four times the work of the one before.
size_t ClassOf(const OutputFiber& fiber) {
  return static_cast<size_t>(std::bit_width(static_cast<Count>(fiber.work))) / 2;
}

// A fiber's claim on the draws. It grows more slowly than the work, as outputs do.
double SizeOf(const OutputFiber& fiber) {
  static constexpr std::array<double, kClasses> kFactors = [] {
    constexpr double kPerClass = 0.6;
    std::array<double, kClasses> factors{1};
    for (size_t i = 1; i < kClasses; ++i) factors[i] = factors[i - 1] * kPerClass;
    return factors;
  }();
  return fiber.work * fiber.weight * kFactors[ClassOf(fiber)];
}

struct Group {
  std::vector<size_t> fibers;
  std::vector<double> size_up_to;
};

}  // namespace

bool ShareOutOutputs(std::span<const OutputFiber> fibers, double draws, Random& random,
                     absl::FunctionRef<OutputShare(size_t)> count,
                     absl::FunctionRef<void(size_t, OutputShare)> add) {
  double all = 0;
  for (const OutputFiber& fiber : fibers) all += SizeOf(fiber);
  const double per_draw = draws < static_cast<double>(fibers.size()) ? all / draws : 0;

  bool exact = true;
  const auto draw = [&](const Group& group) {
    const auto at =
        std::ranges::lower_bound(group.size_up_to, random.Unit() * group.size_up_to.back());
    const size_t i = group.fibers[static_cast<size_t>(at - group.size_up_to.begin())];
    return count(i) * (1 / fibers[i].work);
  };
  const auto end = [&](Group& group) {
    if (group.fibers.size() <= 2) {
      for (const size_t i : group.fibers) add(i, count(i));
    } else {
      exact = false;
      const OutputShare first = draw(group);
      const OutputShare second = draw(group);
      const OutputShare both{first.fresh + second.fresh, first.spilled + second.spilled,
                             first.moved() - second.moved() + first.noise + second.noise};
      for (const size_t i : group.fibers) add(i, both * (fibers[i].work / 2));
    }
    group.fibers.clear();
    group.size_up_to.clear();
  };
  std::array<Group, kClasses> groups;
  for (size_t i = 0; i < fibers.size(); ++i) {
    const double size = SizeOf(fibers[i]);
    if (size >= per_draw) {
      add(i, count(i));
      continue;
    }
    Group& group = groups[ClassOf(fibers[i])];
    group.fibers.push_back(i);
    group.size_up_to.push_back(size + (group.size_up_to.empty() ? 0 : group.size_up_to.back()));
    if (group.size_up_to.back() >= 2 * per_draw) end(group);
  }
  for (Group& group : groups) end(group);
  return exact;
}

}  // namespace tailors::internal
