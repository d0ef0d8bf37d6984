#ifndef TAILORS_SIMULATOR_ROW_CACHE_H_
#define TAILORS_SIMULATOR_ROW_CACHE_H_

#include <list>

#include "absl/container/flat_hash_map.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// A cache of whole rows that evicts the least recently used. A row that is larger than the cache
// streams through it, and leaves it empty.
template <typename Row>
class RowCache {
 public:
  explicit RowCache(Count capacity) : capacity_(capacity) {}

  // The row `k`, from the cache if it is there, or else from fetch(). The reference is valid until
  // the next read.
  template <typename Fetch>
  const Row& Read(Index k, Fetch fetch) {
    if (held_ > capacity_) Evict();
    if (const auto found = places_.find(k); found != places_.end()) {
      rows_.splice(rows_.begin(), rows_, found->second);
      return rows_.front().second;
    }
    Row row = fetch();
    while (!rows_.empty() && held_ + row.size() > capacity_) Evict();
    held_ += row.size();
    rows_.emplace_front(k, std::move(row));
    places_[k] = rows_.begin();
    return rows_.front().second;
  }

 private:
  using Rows = std::list<std::pair<Index, Row>>;

  void Evict() {
    held_ -= rows_.back().second.size();
    places_.erase(rows_.back().first);
    rows_.pop_back();
  }

  Count capacity_;
  Count held_ = 0;
  Rows rows_;  // The most recently read first.
  absl::flat_hash_map<Index, typename Rows::iterator> places_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_ROW_CACHE_H_
