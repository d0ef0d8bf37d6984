#include "tailors/model/cache_policy.h"

#include "tailors/config/choices.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal {

PolicyList<CacheRequest, Eviction>& CachePolicies() {
  static PolicyList<CacheRequest, Eviction> policies = {"lru", "lookahead", "none"};
  return policies;
}

bool RegisterCachePolicy(const std::string& name, CacheFunction function) {
  return function && CachePolicies().Add({name, std::move(function)});
}

void AllowCachePolicyName(const std::string& name) {
  CachePolicies().Add({.name = name, .is_absent = true});
}

std::vector<std::string> CachePolicyNames(bool only_built_in) {
  return CachePolicies().Names(only_built_in);
}

CacheSpec CacheSpec::Of(const Architecture& machine) {
  // The policy `none` keeps no row, which is the same as LRU with a capacity of 0.
  if (machine.eviction == Eviction::kEveryRow) return {};
  return {machine.capacities.glb_b, machine.eviction,
          machine.eviction == Eviction::kLru ? 0 : machine.lookahead,
          CachePolicies()[machine.eviction].Revision()};
}

const Policy<CacheRequest>* CacheSpec::own_policy() const {
  return eviction > Eviction::kEveryRow ? &CachePolicies()[eviction] : nullptr;
}

absl::Status CheckPoliciesArePresent(const Architecture& machine) {
  if (machine.buffer == Idiom::kCache)
    return CachePolicies().CheckPresent(machine.eviction, "cache.policy");
  return machine.buffer == Idiom::kTailor ? KeepPolicies().CheckPresent(machine.keep, "keep")
                                          : absl::OkStatus();
}

uint64_t RevisionOfPolicies(const Architecture& machine) {
  return std::max(KeepPolicies()[machine.keep].Revision(),
                  CachePolicies()[machine.eviction].Revision());
}

}  // namespace tailors::internal
