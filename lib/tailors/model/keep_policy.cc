#include "tailors/model/keep_policy.h"

#include <algorithm>
#include <numeric>

#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

// The paper's Tailor, which keeps what comes first.
class KeepFirst : public KeepPolicy {
 public:
  std::string name() const override { return "first"; }
  Count Priority(Count /*reads*/) const override { return 0; }
  bool KeepsTheFront() const override { return true; }
};

// The paper's future work. No other choice of resident nonzeros fetches fewer.
class KeepMostRead : public KeepPolicy {
 public:
  std::string name() const override { return "most-read"; }
  Count Priority(Count reads) const override { return reads; }
  bool PrefersMoreReads() const override { return true; }
};

}  // namespace

std::vector<size_t> KeepPolicy::Order(std::span<const Count> reads) const {
  std::vector<Count> priorities(reads.size());
  Count highest = 0;
  for (size_t i = 0; i < reads.size(); ++i) {
    priorities[i] = Priority(reads[i]);
    highest = std::max(highest, priorities[i]);
  }
  std::vector<size_t> order(reads.size());
  if (highest >= reads.size()) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](size_t i) { return priorities[i]; });
    return order;
  }
  // There are no more priorities than parts, so a counting sort is the quicker.
  std::vector<size_t> next(highest + 2);
  for (const Count priority : priorities) ++next[highest - priority + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (size_t i = 0; i < reads.size(); ++i) order[next[highest - priorities[i]]++] = i;
  return order;
}

Registry<KeepPolicy, Keep>& KeepPolicies() {
  static const KeepFirst first;
  static const KeepMostRead most_read;
  static Registry<KeepPolicy, Keep> policies = {&first, &most_read};
  return policies;
}

std::vector<std::string> KeepPolicyNames(bool only_built_in) {
  return KeepPolicies().Names(only_built_in);
}

}  // namespace tailors::internal
