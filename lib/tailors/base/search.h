#ifndef TAILORS_BASE_SEARCH_H_
#define TAILORS_BASE_SEARCH_H_

#include <cstddef>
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

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SEARCH_H_
