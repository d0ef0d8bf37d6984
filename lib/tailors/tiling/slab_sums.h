#ifndef TAILORS_TILING_SLAB_SUMS_H_
#define TAILORS_TILING_SLAB_SUMS_H_

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// Sums by k slab for one row of tiles. Reading them out costs what was touched, not all slabs.
template <typename Sum>
class SlabSums {
 public:
  explicit SlabSums(Index slabs)
      : sums_(slabs, 0),
        touched_(size_t{slabs} + 1),
        bits_(CeilDiv(slabs, 64)),
        words_(CeilDiv(bits_.size(), 64)) {}

  // Calls fill(add), where add(slab, amount) adds an amount above 0.
  template <typename Fill>
  void Add(Fill fill) {
    Sum* sums = sums_.data();
    Index* next = touched_.data() + count_;
    fill([&](Index slab, Sum amount) {
      *next = slab;
      next += sums[slab] == 0 ? 1 : 0;
      sums[slab] += amount;
    });
    count_ = static_cast<size_t>(next - touched_.data());
  }

  // Calls visit(slab, sum) for the slabs added to, in rising order, and clears them.
  template <typename Visit>
  void Drain(Visit visit) {
    Index* const first = touched_.data();
    Index* const last = first + std::exchange(count_, 0);
    if (!std::is_sorted(first, last)) Sort(first, last);
    for (const Index* slab = first; slab != last; ++slab)
      visit(*slab, std::exchange(sums_[*slab], 0));
  }

 private:
  void Sort(Index* first, Index* last) {
    if (words_.size() > 32 * static_cast<size_t>(last - first)) return std::sort(first, last);
    for (const Index* slab = first; slab != last; ++slab) {
      bits_[*slab / 64] |= uint64_t{1} << (*slab % 64);
      words_[*slab / 64 / 64] |= uint64_t{1} << (*slab / 64 % 64);
    }
    for (Index group = 0; first != last; ++group) {
      for (uint64_t words = std::exchange(words_[group], 0); words != 0; words &= words - 1) {
        const Index word = group * 64 + static_cast<Index>(std::countr_zero(words));
        for (uint64_t bits = std::exchange(bits_[word], 0); bits != 0; bits &= bits - 1)
          *first++ = word * 64 + static_cast<Index>(std::countr_zero(bits));
      }
    }
  }

  Buffer<Sum> sums_;
  Buffer<Index> touched_;
  std::vector<uint64_t> bits_;   // For sorting: a bit for each slab,
  std::vector<uint64_t> words_;  // and one for each word of those.
  size_t count_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SLAB_SUMS_H_
