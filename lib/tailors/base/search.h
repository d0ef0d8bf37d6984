#ifndef TAILORS_BASE_SEARCH_H_
#define TAILORS_BASE_SEARCH_H_

#include <algorithm>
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

// Moves each list's `first` past its values below `bound`, and spoils its `size`. The binary
// searches go in step, so that their cache misses overlap.
inline void SkipBelowInStep(std::span<SearchedList> lists, uint32_t bound) {
  static constexpr uint32_t kNeverBelow = ~uint32_t{0};
  size_t longest = 0;
  for (const SearchedList& list : lists) longest = std::max(longest, list.size);
  for (; longest > 1; longest -= longest / 2) {
    for (SearchedList& list : lists) {
      const size_t half = list.size / 2;
      list.first +=
          half & -static_cast<size_t>(*(list.size > 0 ? list.first + half : &kNeverBelow) < bound);
      list.size -= half;
    }
  }
  for (SearchedList& list : lists) list.first += list.size > 0 && *list.first < bound ? 1 : 0;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SEARCH_H_
