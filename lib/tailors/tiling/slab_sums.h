#ifndef TAILORS_TILING_SLAB_SUMS_H_
#define TAILORS_TILING_SLAB_SUMS_H_

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// A sum for each slab, used to total one row of tiles at a time. It is a sparse accumulator: it
// lists the slabs that were added to, so that reading and clearing the sums takes time in
// proportion to those, not to all slabs.
template <typename Sum>
class SlabSums {
 public:
  explicit SlabSums(Index slabs)
      : sums_(slabs, 0),
        touched_(size_t{slabs} + 1),
        bits_(CeilDiv(slabs, 64)),
        words_(CeilDiv(bits_.size(), 64)) {}

  // Calls fill(add) once. `fill` may then call add(slab, amount) any number of times, with amounts
  // above 0. Taking a whole loop in this way lets the list's end stay in a register.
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

  size_t size() const { return count_; }  // How many slabs have been added to.

  // Calls visit(slab, sum) for each slab that was added to, in rising order, and clears its sum.
  template <typename Visit>
  void Drain(Visit visit) {
    Index* const first = touched_.data();
    if (!std::is_sorted(first, first + count_)) Sort(first, first + count_);
    DrainInAnyOrder(visit);
  }

  template <typename Visit>
  void DrainInAnyOrder(Visit visit) {
    for (const Index slab : std::span(touched_).first(std::exchange(count_, 0)))
      visit(slab, std::exchange(sums_[slab], 0));
  }

 private:
  // Sorts distinct slabs by setting their bits in a two-level bitmap and reading them back in
  // order. If they are very few for the size of the bitmap, a comparison sort is used instead.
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
  Buffer<Index> touched_;        // Its first `count_` elements are the slabs added to.
  std::vector<uint64_t> bits_;   // For Sort(): a bit for each slab.
  std::vector<uint64_t> words_;  // For Sort(): a bit for each word of `bits_`.
  size_t count_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_SLAB_SUMS_H_
