#ifndef TAILORS_BASE_SEARCH_H_
#define TAILORS_BASE_SEARCH_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tailors::internal {

// How many of the rising `values` are below `bound`. Unlike std::lower_bound it has no branch that
// depends on them, so searches for scattered bounds do not stall the processor.
template <typename T>
size_t CountBelow(std::span<const T> values, T bound) {
  if (values.empty()) return 0;
  size_t first = 0;
  for (size_t size = values.size(); size > 1; size -= size / 2)
    first += (size / 2) & -static_cast<size_t>(values[first + size / 2 - 1] < bound);
  return first + (values[first] < bound ? 1 : 0);
}

// Rising values, and where a search of them stands.
struct SearchedList {
  const uint32_t* first;
  size_t size;
};

// Moves the `first` of each list i past its values below bound_of(i), and spoils its `size`. The
// binary searches go in step, so that their cache misses overlap.
template <typename BoundOf>
void SkipBelowInStep(std::span<SearchedList> lists, BoundOf bound_of) {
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

inline constexpr size_t kListsInStep = 16;

// Narrows each of at most kListsInStep lists, none of them empty, to its values in [begin, end).
// The searches for both ends of all go in step.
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
