// Counts a cache's misses exactly, by taking a stay's reads through it in order. LRU needs only the
// past, so it takes them as they come. Other policies are shown all of them at once
// (model/cache_misses.h).
#include "tailors/dataflow/row_wise/refetches.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/row_finder.h"
#include "tailors/model/cache_misses.h"

namespace tailors::internal::row_wise {
namespace {

// An LRU cache holds the rows of all reads since some time. So it is kept as a queue of those
// reads, and a row is evicted when the last of its reads leaves the queue.
class LruCache {
 public:
  LruCache(std::span<const GatheredRow> rows, Count capacity, const RowFetches& fetches)
      : entries_(rows.size()), capacity_(capacity), fetches_(fetches) {
    for (size_t i = 0; i < rows.size(); ++i) entries_[i] = {rows[i].nonzeros, 0};
  }

  // Reads the rows at these places.
  void Read(std::span<const Index> places) {
    if (queue_.size() > size_to_shorten_) Shorten();
    size_t next = queue_.size();
    queue_.resize(next + places.size());
    std::ranges::copy_backward(places, queue_.end());
    const std::span<const Index> queue = queue_;
    const auto entry_at = [&, entries = entries_.data()](size_t i) -> Entry& {
      constexpr size_t kAhead = 16;
      __builtin_prefetch(entries + queue[std::min(i + kAhead, queue.size() - 1)]);
      return entries[queue[i]];
    };
    Refetches again = again_;
    Count occupancy = occupancy_;
    size_t oldest = oldest_;
    for (; next < queue.size(); ++next) {
      Entry& entry = entry_at(next);
      const Index refetched = entry.queued == kFetched ? entry.nonzeros : 0;
      again.rows += refetched != 0 ? 1 : 0;
      again.nonzeros += refetched;
      if (fetches_.burst_bytes > 1) again.padding += fetches_.PaddingOf(refetched);
      occupancy += (entry.queued & ~kFetched) == 0 ? entry.nonzeros : 0;
      entry.queued = (entry.queued | kFetched) + kOneRead;
      for (; occupancy > capacity_; ++oldest) {
        Entry& leaving = entry_at(oldest);
        occupancy -= (leaving.queued -= kOneRead) == kFetched ? leaving.nonzeros : 0;
      }
    }
    again_ = again;
    occupancy_ = occupancy;
    oldest_ = oldest;
  }

  const Refetches& refetches() const { return again_; }

 private:
  // A row is read at most once by each row of A, so its reads fit in 31 bits.
  static constexpr uint32_t kFetched = 1;
  static constexpr uint32_t kOneRead = 2;
  static constexpr size_t kShortQueue = 4096;

  struct Entry {
    Index nonzeros;
    uint32_t queued;  // kOneRead for each read in the queue, plus kFetched after the first read.
  };

  // Drops the reads that have left the queue. If those are few, it also drops all but the latest
  // read of each row.
  void Shorten() {
    const bool drops_repeats = 2 * oldest_ < queue_.size();
    size_t kept = 0;
    for (const Index place : std::span(queue_).subspan(std::exchange(oldest_, 0))) {
      const bool is_dropped = drops_repeats && entries_[place].queued > kFetched + kOneRead;
      if (drops_repeats) entries_[place].queued -= is_dropped ? kOneRead : 0;
      queue_[kept] = place;
      kept += is_dropped ? 0 : 1;
    }
    queue_.resize(kept);
    size_to_shorten_ = kShortQueue + 4 * kept;
  }

  Buffer<Entry> entries_;  // By the place of the row.
  Count capacity_;
  RowFetches fetches_;
  Buffer<Index> queue_;  // It begins at `oldest_`.
  size_t oldest_ = 0;
  size_t size_to_shorten_ = kShortQueue;
  Count occupancy_ = 0;
  Refetches again_;
};

}  // namespace

void ForEachGatherAmong(std::span<const Index> reads, Index first_k, const TileOfB& tile,
                        TakeGathers take) {
  constexpr size_t kReadsAtOnce = 4096;
  RowFinder finder(tile.ks, {first_k, first_k + tile.box.k.size()});
  for (size_t first = 0; first < reads.size(); first += kReadsAtOnce) {
    StopIfAsked();
    take(finder.PlacesOf(reads.subspan(first, std::min(kReadsAtOnce, reads.size() - first)),
                         [](Index /*listed*/) {}));
  }
}

Refetches RefetchesInOrder(const TileOfB& tile,
                           absl::FunctionRef<void(TakeGathers)> for_each_gather,
                           const Architecture& machine) {
  const CacheSpec cache = CacheSpec::Of(machine);
  const RowFetches fetches = RowFetches::On(machine, tile.box.rows.size());
  if (cache.eviction == Eviction::kLru) {
    LruCache lru(tile.rows, cache.capacity, fetches);
    for_each_gather([&](std::span<const Index> places) { lru.Read(places); });
    return lru.refetches();
  }
  // A user's policy is shown each row's k, and not its place.
  std::vector<Index> nonzeros(tile.ks.back() + size_t{1});
  for (size_t i = 0; i < tile.ks.size(); ++i) nonzeros[tile.ks[i]] = tile.rows[i].nonzeros;
  std::vector<Index> ks;
  for_each_gather([&](std::span<const Index> places) {
    for (const Index place : places) ks.push_back(tile.ks[place]);
  });
  const std::vector<bool> missed = MissesOf(ks, nonzeros, cache);
  std::vector<bool> fetched(nonzeros.size());
  Refetches again;
  for (size_t i = 0; i < ks.size(); ++i) {
    if (!missed[i]) continue;
    if (fetched[ks[i]]) fetches.AddRefetch(nonzeros[ks[i]], again);
    fetched[ks[i]] = true;
  }
  return again;
}

}  // namespace tailors::internal::row_wise
