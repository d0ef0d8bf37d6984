#ifndef TAILORS_SIMULATOR_ROW_CACHE_H_
#define TAILORS_SIMULATOR_ROW_CACHE_H_

#include <set>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "tailors/model/cache_policy.h"
#include "tailors/simulator/buffet.h"

namespace tailors::internal {

// A simulated cache of whole rows, which holds their elements. It follows the policies as they are
// worded, with sorted sets, and shares no code with model/cache_misses.h.
class RowCache {
 public:
  struct Read {
    Index row = 0;                     // As in a CacheRequest.
    std::span<const Element> in_dram;  // The row's elements. There must be some.
  };

  // `reads` are all that the cache will serve, in order.
  RowCache(const CacheSpec& spec, std::vector<Read> reads);

  // Serves the next read from the cache, and returns whether the row had to be fetched first. The
  // row's elements are added to `out`, unless that is null.
  bool ServeNext(std::vector<Element>* out);

 private:
  // Of two rows, that of the lower rank is evicted first. The last member is the row.
  using Rank = std::tuple<double, size_t, Index>;

  struct Row {
    std::vector<size_t> later_reads;  // The next one last.
    size_t last_read = 0;
    std::vector<Element> elements;  // Empty unless it is held.
    Rank rank;
  };

  void AskPolicy(const Policy<CacheRequest>& policy);
  void RankAgain(Index row);

  CacheSpec spec_;
  std::vector<Read> reads_;
  std::vector<double> priorities_;  // Under a user's policy.
  absl::flat_hash_map<Index, Row> rows_;
  std::set<Rank> held_;
  Count occupancy_ = 0;
  size_t now_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_ROW_CACHE_H_
