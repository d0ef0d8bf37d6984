#include "tailors/report/explain/policy_notes.h"

#include "tailors/model/cache_policy.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal {

void AddNotesOnPolicies(const Architecture& machine, const VariantResult& result,
                        std::vector<Note>& notes) {
  const auto add = [&](const char* code, const char* text, std::string detail = "") {
    notes.push_back({code, result.variant, text, std::move(detail)});
  };
  const auto add_own = [&](const std::string& name) {
    add("own-policy",
        "the policy is a user's own, which may see all the reads in advance, and its logic costs "
        "no room or energy",
        name);
  };
  if (!KeepsRowsOfB(machine)) return;
  const PerOperand<BufferResult>& glb = result.buffers.glb;
  if (machine.buffer == Idiom::kTailor && KeepPolicyOf(machine).SeesGroups() &&
      glb.a.stats.overbooked_tiles + glb.b.stats.overbooked_tiles > 0)
    add_own("keep=" + KeepPolicies()[machine.keep].name);
  if (machine.buffer != Idiom::kCache) return;
  if (!CachesRowsOfB(machine))
    return add("no-reuse",
               "no row of B is kept, so every gather comes from DRAM. That is MatRaptor's rule, "
               "from memory of its paper, unchecked");
  if (glb.b.stats.overbooked_tiles == 0)
    return add("cache-untested", "B's tiles fit, so these figures do not test the cache");
  add("cache-order",
      "the cache's misses depend on the order of A's rows, which the setting reorder changes");
  if (machine.tag_bytes == 0)
    add("free-tags", "the cache's tags take no room; cache.tag_bytes charges it");
  if (const Policy<CacheRequest>* const policy = CacheSpec::Of(machine).own_policy()) {
    add_own("cache.policy=" + policy->name);
  } else if (machine.eviction == Eviction::kLookAhead &&
             machine.lookahead == Architecture::kUnlimited) {
    add("unlimited-lookahead",
        "the cache knows every later read, which shows what a better policy could be worth, but is "
        "no hardware");
  } else if (machine.eviction == Eviction::kLookAhead) {
    add("free-lookahead",
        "the queue of reads that the cache looks ahead in takes no room or energy of its own");
  }
}

}  // namespace tailors::internal
