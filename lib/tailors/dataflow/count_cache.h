#ifndef TAILORS_DATAFLOW_COUNT_CACHE_H_
#define TAILORS_DATAFLOW_COUNT_CACHE_H_

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <tuple>
#include <typeindex>

#include "tailors/base/memo.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal {

// Remembers counts that may be exact or sampled, which is known only once they are made. An exact
// count is made once and serves all seeds. A sampled count is made once for each seed.
template <typename Key, typename Value>
class SeedMemo {
 public:
  Value Get(const Key& key, const CountOptions& options, absl::FunctionRef<Value()> count,
            absl::FunctionRef<bool(const Value&)> is_sampled) {
    const auto make = [&] { return std::pair(count(), options.seed); };
    CountOptions any_seed = options;
    any_seed.seed = 0;
    const auto [first, its_seed] = first_.Get({key, any_seed}, make);
    if (!is_sampled(first) || its_seed == options.seed) return first;
    return later_.Get({key, options}, make).first;
  }

  void DropUnused() {
    first_.DropUnused();
    later_.DropUnused();
  }

 private:
  // `first_` has the count for whichever seed asked first. If that count was sampled, `later_` has
  // those for other seeds. Each value is kept with the seed that it was made under.
  Memo<std::pair<Key, CountOptions>, std::pair<Value, uint64_t>> first_;
  Memo<std::pair<Key, CountOptions>, std::pair<Value, uint64_t>> later_;
};

// The memory of some lists, in tiles of 32 B.
template <typename... Lists>
Count SizeInTiles(const Lists&... lists) {
  return CeilDiv((... + (lists.size() * sizeof(typename Lists::value_type))), 32);
}

// Holds the memos of all dataflows for one workload, without knowing their keys or their values.
class CountCache {
 public:
  // The memo of that type, which is made on first use.
  template <typename SomeMemo>
  SomeMemo& Of() {
    const std::lock_guard lock(mutex_);
    std::unique_ptr<Slot>& slot = slots_[typeid(SomeMemo)];
    if (!slot) slot = std::make_unique<SlotOf<SomeMemo>>();
    return static_cast<SlotOf<SomeMemo>&>(*slot).memo;
  }

  // Records that a newly remembered count takes about as much memory as so many tiles. The cache's
  // owner calls DropUnused() once the sum is large.
  void AddSize(Count tiles) { size_in_tiles_ += tiles; }
  Count size_in_tiles() const { return size_in_tiles_; }

  // Samples of the schedule that only save time are kept within a budget, in the same unit, which
  // DropUnused() renews. One sample may take half of it. Results do not depend on the budget.
  void set_sample_budget(Count tiles) { sample_budget_ = tiles; }
  Count sample_budget() const { return sample_budget_; }
  Count RoomForASample() const {
    return std::min(sample_budget_ / 2, sample_budget_ - std::min<Count>(sample_budget_, sampled_));
  }
  void AddSample(Count tiles) { sampled_ += tiles; }
  bool IsShortOfRoom() const { return sampled_ > sample_budget_ / 2; }

  // Forgets what has not been asked for since the last call, and starts the sums again.
  void DropUnused() {
    const std::lock_guard lock(mutex_);
    size_in_tiles_ = sampled_ = 0;
    for (const auto& [type, slot] : slots_) slot->DropUnused();
  }

 private:
  struct Slot {
    virtual ~Slot() = default;
    virtual void DropUnused() = 0;
  };
  template <typename SomeMemo>
  struct SlotOf : Slot {
    void DropUnused() override { memo.DropUnused(); }
    SomeMemo memo;
  };

  std::mutex mutex_;
  std::map<std::type_index, std::unique_ptr<Slot>> slots_;
  std::atomic<Count> size_in_tiles_ = 0;
  std::atomic<Count> sampled_ = 0;
  Count sample_budget_ = Count{1} << 19;  // 16 MiB.
};

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_COUNT_CACHE_H_
