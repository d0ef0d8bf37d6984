#ifndef TAILORS_BASE_SEARCH_H_
#define TAILORS_BASE_SEARCH_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tailors::internal {

// How many of the sorted `values` are below `bound`. Unlike std::lower_bound, this binary search
// has no branch that depends on the values, so it causes no mispredictions when the bounds are
// scattered.
template <typename T>
size_t CountBelow(std::span<const T> values, T bound) {
  if (values.empty()) return 0;
  size_t first = 0;
  for (size_t size = values.size(); size > 1; size -= size / 2)
    first += (size / 2) & -static_cast<size_t>(values[first + size / 2 - 1] < bound);
  return first + (values[first] < bound ? 1 : 0);
}

// A sorted list of values, which the searches below narrow in place.
struct SearchedList {
  const uint32_t* first;
  size_t size;
};

// Advances `first` of each list i to its first value that is not below bound_of(i), or to its end.
// `size` is meaningless afterwards. The binary searches run in lock step, one probe of each list in
// turn, so that their cache misses overlap.
template <typename BoundOf>
void SkipBelowInStep(std::span<SearchedList> lists, BoundOf bound_of) {
  // An empty list probes this value instead of its own memory.
  static constexpr uint32_t kNeverBelow = ~uint32_t{0};
  size_t longest = 0;
  for (const SearchedList& list : lists) longest = std::max(longest, list.size);
  for (; longest > 1; longest -= longest / 2) {
    for (size_t i = 0; i < lists.size(); ++i) {
      SearchedList& list = lists[i];
      const size_t half = list.size / 2;
      list.first += half & -static_cast<size_t>(
                               *(list.size > 0 ? list.first + half : &kNeverBelow) < bound_of(i));
      list.size -= half;
    }
  }
  for (size_t i = 0; i < lists.size(); ++i)
    lists[i].first += lists[i].size > 0 && *lists[i].first < bound_of(i) ? 1 : 0;
}

// How many lists callers gather for one lock-step search.
inline constexpr size_t kListsInStep = 16;

// Narrows each list to its values in [begin, end). There may be at most kListsInStep lists, and
// none may be empty. The binary searches for both ends of all the lists run in lock step.
inline void NarrowInStep(std::span<SearchedList> lists, uint32_t begin, uint32_t end) {
  std::array<const uint32_t*, kListsInStep> last{};
  size_t longest = 0;
  for (size_t i = 0; i < lists.size(); ++i) {
    last[i] = lists[i].first;
    longest = std::max(longest, lists[i].size);
  }
  for (; longest > 1; longest -= longest / 2) {
    for (size_t i = 0; i < lists.size(); ++i) {
      const size_t half = lists[i].size / 2;
      lists[i].first += half & -static_cast<size_t>(lists[i].first[half] < begin);
      last[i] += half & -static_cast<size_t>(last[i][half] < end);
      lists[i].size -= half;
    }
  }
  for (size_t i = 0; i < lists.size(); ++i) {
    lists[i].first += *lists[i].first < begin ? 1 : 0;
    lists[i].size = static_cast<size_t>(last[i] + (*last[i] < end ? 1 : 0) - lists[i].first);
  }
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SEARCH_H_
