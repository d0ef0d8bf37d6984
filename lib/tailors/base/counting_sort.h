#ifndef TAILORS_BASE_COUNTING_SORT_H_
#define TAILORS_BASE_COUNTING_SORT_H_

#include <cstddef>
#include <numeric>
#include <vector>

namespace tailors::internal {

// Sets `sorted` to the items in the order of key_of(item), which must be below `keys`. Items with
// equal keys keep their order. Returns, for each key, the index in `sorted` just past its last
// item.
template <typename Items, typename KeyOf, typename Sorted>
std::vector<size_t> CountingSort(const Items& items, size_t keys, KeyOf key_of, Sorted& sorted) {
  std::vector<size_t> next(keys);
  for (const auto& item : items) ++next[key_of(item)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
  sorted.resize(items.size());
  for (const auto& item : items) sorted[next[key_of(item)]++] = item;
  return next;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_COUNTING_SORT_H_
