#include "tailors/model/keep_policy.h"

#include <algorithm>
#include <numeric>

#include "tailors/base/counting_sort.h"
#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

// The places of `parts`, from the most read to the least. Equals keep their order.
std::vector<size_t> MostReadFirst(std::span<const KeepPart> parts) {
  std::vector<size_t> places(parts.size());
  std::iota(places.begin(), places.end(), 0);
  const Count most = std::ranges::max(parts, {}, &KeepPart::reads).reads;
  if (most >= parts.size()) {
    std::ranges::stable_sort(places, std::greater(), [&](size_t i) { return parts[i].reads; });
    return places;
  }
  // The counts of reads have no more possible values than there are parts, so a counting sort is
  // quicker.
  std::vector<size_t> sorted;
  CountingSort(
      places, most + 1, [&](size_t i) { return most - parts[i].reads; }, sorted);
  return sorted;
}

// KeepPolicy::Kept() for a policy that a user registered. The policy gives each nonzero a priority,
// and the `room` highest stay. `room` must be above 0, and below the number of nonzeros.
std::vector<Count> KeptBy(const Policy<KeepRequest>& policy, std::span<const KeepPart> parts,
                          Count room) {
  std::vector<Count> reads;
  std::vector<Index> groups;
  std::optional<Index> last_group;
  for (const KeepPart& part : parts) {
    if (part.nonzeros == 0) continue;
    const Index group = groups.empty() ? 0 : groups.back() + (part.group != last_group ? 1U : 0U);
    last_group = part.group;
    reads.insert(reads.end(), part.nonzeros, part.reads);
    groups.insert(groups.end(), part.nonzeros, group);
  }
  const std::vector<double> priorities = policy.Priorities({reads, groups, room}, reads.size());
  std::vector<double> highest = priorities;
  std::ranges::nth_element(highest, highest.begin() + static_cast<std::ptrdiff_t>(room - 1),
                           std::greater());
  const double lowest_kept = highest[room - 1];
  auto equals_kept = std::ranges::count(std::span(highest).first(room), lowest_kept);

  std::vector<Count> kept(parts.size());
  auto priority = priorities.begin();
  for (size_t i = 0; i < parts.size(); ++i) {
    for (Count left = parts[i].nonzeros; left > 0; --left, ++priority)
      kept[i] +=
          *priority > lowest_kept || (*priority == lowest_kept && equals_kept-- > 0) ? 1U : 0U;
  }
  return kept;
}

}  // namespace

std::vector<Count> KeepPolicy::Kept(std::span<const KeepPart> parts, Count room) const {
  Count nonzeros = 0;
  for (const KeepPart& part : parts) nonzeros += part.nonzeros;
  const bool has_choice = room > 0 && room < nonzeros;
  if (has_choice && SeesGroups()) return KeptBy(KeepPolicies()[keep_], parts, room);
  std::vector<Count> kept(parts.size());
  const auto keep = [&](size_t i) { room -= kept[i] = std::min(room, parts[i].nonzeros); };
  if (has_choice && PrefersMoreReads()) {
    for (const size_t i : MostReadFirst(parts)) keep(i);
  } else {
    for (size_t i = 0; i < parts.size(); ++i) keep(i);
  }
  return kept;
}

PolicyList<KeepRequest, Keep>& KeepPolicies() {
  static PolicyList<KeepRequest, Keep> policies = {"first", "most-read"};
  return policies;
}

bool RegisterKeepPolicy(const std::string& name, KeepFunction function) {
  return function && KeepPolicies().Add({name, std::move(function)});
}

void AllowKeepPolicyName(const std::string& name) {
  KeepPolicies().Add({.name = name, .is_absent = true});
}

std::vector<std::string> KeepPolicyNames(bool only_built_in) {
  return KeepPolicies().Names(only_built_in);
}

}  // namespace tailors::internal
