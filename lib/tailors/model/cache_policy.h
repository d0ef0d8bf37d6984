// Which row a cache evicts. The setting `cache.policy` chooses the policy. On a miss the row is
// fetched. Then, while the cache holds more than its capacity, the policy evicts a row, which may
// be the one just read.
#ifndef TAILORS_MODEL_CACHE_POLICY_H_
#define TAILORS_MODEL_CACHE_POLICY_H_

#include <compare>

#include "tailors/config/architecture.h"
#include "tailors/model/policy_list.h"

namespace tailors::internal {

// What a policy is shown: all the reads that a cache serves, starting empty. They are those of one
// stay, or of all the rounds of an outer product. Each array has an entry for each read, in order.
struct CacheRequest {
  std::span<const Index> rows;      // The row of B, counted from the first k of its tile.
  std::span<const Index> nonzeros;  // Of that row.
  // The place of the next read of the same row; or the number of reads, if there is none.
  std::span<const Index> next;
  Count capacity = 0;   // In nonzeros.
  Count lookahead = 0;  // The setting `cache.lookahead`, or the number of reads if that is less.
};

// Gives a priority for each read. A row has the priority of its latest read. The row of the lowest
// priority is evicted, and among equals the least recently used.
using CacheFunction = PolicyFunction<CacheRequest>;

// Makes `name` a value of the setting `cache.policy`. False if the name is taken.
bool RegisterCachePolicy(const std::string& name, CacheFunction function);

PolicyList<CacheRequest, Eviction>& CachePolicies();

// All that a cache's misses depend on, beside its reads.
struct CacheSpec {
  static CacheSpec Of(const Architecture& machine);

  // The policy, if a user registered it. Null for the built-in policies, which differ only in
  // `capacity` and `lookahead`.
  const Policy<CacheRequest>* own_policy() const;

  Count capacity = 0;
  Eviction eviction = Eviction::kLru;
  Count lookahead = 0;
  uint64_t revision = 0;

  friend auto operator<=>(const CacheSpec&, const CacheSpec&) = default;
};

// Fails if the machine needs a policy that a file names but that this program has not registered.
absl::Status CheckPoliciesArePresent(const Architecture& machine);

// Differs between two jobs if one of the machine's policies may have changed between them.
uint64_t RevisionOfPolicies(const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_CACHE_POLICY_H_
