#ifndef TAILORS_BASE_SPARSE_TABLE_H_
#define TAILORS_BASE_SPARSE_TABLE_H_

#include "tailors/base/bits.h"
#include "tailors/base/buffer.h"

namespace tailors::internal {

// A value for each key, which is 0 for all but those in use. It is meant to be filled and emptied
// many times, at a cost that follows the keys in use.
//
// A plain array is quickest, but takes 4 B a key in every thread that has one. So a table of many
// keys is *packed*: it stores values only for the keys in use. Each group of 32 keys has a bit for
// each key, and the slot of its first value. A key's slot is that one plus the set bits below its
// own. That takes ¼ B a key, and 4 B for each in use.
class SparseTable {
 public:
  static constexpr size_t kMostPlainKeys = size_t{1} << 21;  // A plain table of 8 MiB.

  // All keys must be below `keys`. No memory is taken until some are in use.
  explicit SparseTable(size_t keys) : keys_(keys), packed_(keys > kMostPlainKeys) {}

  // Puts key_of(item) in use for each item, with a value of 0. Keys may repeat. Those that were in
  // use before must all have been released.
  template <typename Items, typename KeyOf>
  void Use(const Items& items, KeyOf key_of) {
    if (items.empty()) return;
    if (!packed_) return values_.resize(keys_, 0);
    groups_.resize(CeilDiv(keys_, kGroup), {});
    for (const auto& item : items) groups_[key_of(item) / kGroup].used |= BitOf(key_of(item));
    size_t next = 1;
    for (const auto& item : items) {
      Group& group = groups_[key_of(item) / kGroup];
      if (group.first != 0) continue;
      group.first = static_cast<Index>(next);
      next += CountBits(group.used);
    }
    values_.assign(next, 0);
  }

  // This may clear the key's whole group. So release every key, and call Use() before reading
  // again.
  void Release(Index key) {
    if (packed_) {
      groups_[key / kGroup] = {};
    } else {
      values_[key] = 0;
    }
  }

  // The value of any key. It needs an earlier Use() with at least one item.
  Index operator[](Index key) const { return values_[SlotOf(key)]; }

  // The key must be in use.
  Index& At(Index key) { return values_[SlotOf(key)]; }

  size_t bytes() const { return values_.size() * sizeof(Index) + groups_.size() * sizeof(Group); }

 private:
  static constexpr Index kGroup = 32;

  struct Group {
    uint32_t used = 0;  // A bit for each key.
    Index first = 0;    // The slot of its first value, or 0 until Use() gives it slots.
  };

  static uint32_t BitOf(Index key) { return uint32_t{1} << key % kGroup; }

  // In a packed table, all the keys that are not in use share slot 0.
  size_t SlotOf(Index key) const {
    if (!packed_) return key;
    const Group group = groups_[key / kGroup];
    const uint32_t bit = BitOf(key);
    return (group.used & bit) == 0 ? 0 : group.first + CountBits(group.used & (bit - 1));
  }

  size_t keys_;
  bool packed_;
  Buffer<Group> groups_;
  Buffer<Index> values_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SPARSE_TABLE_H_
