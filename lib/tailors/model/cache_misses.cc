// A row in the cache is known by the time of its next read. So the cache is a set of times, and a
// read hits if its own time is in the set.
//
// Look-ahead needs no list of rows by their last use. A row whose next read has come within the
// look-ahead stays within it until that read. So one pointer that only moves forward over the past
// reads finds the least recently used of the others, and the whole takes constant time for each
// read. With a look-ahead of 0, this is LRU.
#include "tailors/model/cache_misses.h"

#include <algorithm>
#include <bit>

#include "tailors/base/buffer.h"

namespace tailors::internal {
namespace {

// A set of times that can give its latest quickly. Each level has a bit for each word of the level
// below that is not 0.
class TimeSet {
 public:
  explicit TimeSet(size_t times) {
    do {
      levels_.emplace_back(times = CeilDiv(times, 64));
    } while (times > 1);
  }

  bool Has(size_t time) const { return (levels_[0][time / 64] >> (time % 64) & 1) != 0; }

  void Insert(size_t time) {
    for (std::vector<uint64_t>& level : levels_) {
      const uint64_t before = level[time / 64];
      level[time / 64] = before | uint64_t{1} << (time % 64);
      if (before != 0) return;
      time /= 64;
    }
  }

  void Erase(size_t time) {
    for (std::vector<uint64_t>& level : levels_) {
      level[time / 64] &= ~(uint64_t{1} << (time % 64));
      if (level[time / 64] != 0) return;
      time /= 64;
    }
  }

  // The set must not be empty.
  size_t Latest() const {
    size_t time = 0;
    for (size_t level = levels_.size(); level-- > 0;)
      time = 64 * time + static_cast<size_t>(std::bit_width(levels_[level][time])) - 1;
    return time;
  }

 private:
  std::vector<std::vector<uint64_t>> levels_;
};

// The reads, and when the row of each is read next.
struct Reads {
  Reads(std::span<const Index> read_rows, std::span<const Index> nonzeros_by_row)
      : rows(read_rows), lengths(nonzeros_by_row), next(rows.size()) {
    constexpr size_t kAhead = 16;
    const auto never = static_cast<Index>(rows.size());
    Buffer<Index> next_by_row(lengths.size(), never);
    for (Index time = never; time-- > 0;) {
      if (time >= kAhead) __builtin_prefetch(&next_by_row[rows[time - kAhead]]);
      next[time] = std::exchange(next_by_row[rows[time]], time);
    }
    for (size_t row = 0; row < lengths.size(); ++row)
      distinct_nonzeros += next_by_row[row] != never ? lengths[row] : 0;
  }

  size_t size() const { return next.size(); }
  Index NonzerosAt(size_t time) const { return lengths[rows[time]]; }

  std::span<const Index> rows;
  std::span<const Index> lengths;  // By row.
  Buffer<Index> next;
  Count distinct_nonzeros = 0;
};

// Calls note(time) after each read. evict(time, held) must return the time of a read of the row to
// evict, and take that row out of `held`.
template <typename Note, typename Evict>
std::vector<bool> Replay(const Reads& reads, Count capacity, Note note, Evict evict) {
  std::vector<bool> missed(reads.size());
  TimeSet held(reads.size() + 1);
  Count occupancy = 0;
  for (size_t time = 0; time < reads.size(); ++time) {
    if (time % (size_t{1} << 20) == 0) StopIfAsked();
    if (time + 16 < reads.size()) __builtin_prefetch(&reads.lengths[reads.rows[time + 16]]);
    if (!held.Has(time)) {
      missed[time] = true;
      occupancy += reads.NonzerosAt(time);
    }
    if (reads.next[time] < reads.size()) held.Insert(reads.next[time]);
    note(time);
    while (occupancy > capacity) occupancy -= reads.NonzerosAt(evict(time, held));
  }
  return missed;
}

std::vector<bool> LookingAhead(const Reads& reads, const CacheSpec& cache) {
  const size_t lookahead = std::min<Count>(cache.lookahead, reads.size());
  size_t oldest = 0;
  return Replay(
      reads, cache.capacity, [](size_t /*time*/) {},
      [&](size_t time, TimeSet& held) {
        const size_t last_seen = std::min(time + lookahead, reads.size() - 1);
        while (oldest <= time && reads.next[oldest] <= last_seen) ++oldest;
        if (oldest <= time) {
          held.Erase(reads.next[oldest]);
          return oldest++;
        }
        const size_t furthest = held.Latest();
        held.Erase(furthest);
        return furthest;
      });
}

// A heap has the past reads by their priority. Those whose row has been read again are passed over
// when they come up, and are swept out whenever the heap has doubled.
std::vector<bool> ByPriority(const Reads& reads, Count capacity,
                             std::span<const double> priorities) {
  std::vector<std::pair<double, size_t>> heap;
  size_t size_to_sweep = 64;
  const auto note = [&](size_t time) {
    if (heap.size() >= size_to_sweep) {
      std::erase_if(heap, [&](const auto& entry) { return reads.next[entry.second] <= time; });
      std::ranges::make_heap(heap, std::greater());
      size_to_sweep = 2 * heap.size() + 64;
    }
    heap.emplace_back(priorities[time], time);
    std::ranges::push_heap(heap, std::greater());
  };
  return Replay(reads, capacity, note, [&](size_t time, TimeSet& held) {
    while (true) {
      std::ranges::pop_heap(heap, std::greater());
      const size_t read = heap.back().second;
      heap.pop_back();
      if (reads.next[read] <= time) continue;
      held.Erase(reads.next[read]);
      return read;
    }
  });
}

}  // namespace

std::vector<bool> MissesOf(std::span<const Index> reads, std::span<const Index> nonzeros,
                           const CacheSpec& cache) {
  const Reads all(reads, nonzeros);
  const Policy<CacheRequest>* const policy = cache.own_policy();
  // If all the rows fit, no policy has anything to decide.
  if (policy == nullptr || all.distinct_nonzeros <= cache.capacity) return LookingAhead(all, cache);
  Buffer<Index> by_read(reads.size());
  for (size_t time = 0; time < reads.size(); ++time) by_read[time] = all.NonzerosAt(time);
  const CacheRequest request{reads, by_read, all.next, cache.capacity,
                             std::min<Count>(cache.lookahead, reads.size())};
  return ByPriority(all, cache.capacity, policy->Priorities(request, reads.size()));
}

}  // namespace tailors::internal
