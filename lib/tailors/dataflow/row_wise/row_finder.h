#ifndef TAILORS_DATAFLOW_ROW_WISE_ROW_FINDER_H_
#define TAILORS_DATAFLOW_ROW_WISE_ROW_FINDER_H_

#include <span>
#include <vector>

#include "tailors/base/bits.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal::row_wise {

// Finds which row of a tile of B each nonzero of A gathers, if any. It keeps a bit for each k of
// the slab, which stays in the processor's cache where a table of numbers would not. A row's place
// among the tile's nonempty rows is the number of bits before its own.
class RowFinder {
 public:
  // `ks` are the tile's nonempty rows, in rising order, counted from the first k of `slab`.
  RowFinder(std::span<const Index> ks, Span slab)
      : first_k_(slab.begin), bits_(CeilDiv(slab.size(), 64)), before_(bits_.size()) {
    for (const Index k : ks) bits_[k / 64] |= uint64_t{1} << (k % 64);
    for (size_t word = 1; word < bits_.size(); ++word)
      before_[word] = before_[word - 1] + static_cast<Index>(CountBits(bits_[word - 1]));
  }

  // The places of the rows that are gathered by A's nonzeros in the columns `reads`, in order. They
  // are valid until the next call. After each read, calls note(how many are listed so far).
  template <typename Note>
  std::span<const Index> PlacesOf(std::span<const Index> reads, Note note) {
    places_.resize(std::max(places_.size(), reads.size()));
    const uint64_t* const bits = bits_.data();
    Index* const places = places_.data();
    const Index first_k = first_k_;
    Index count = 0;
    for (const Index read : reads) {
      const Index k = places[count] = read - first_k;
      note(count += static_cast<Index>(bits[k / 64] >> (k % 64) & 1));
    }
    for (Index& k : std::span(places, count)) {
      k = before_[k / 64] +
          static_cast<Index>(CountBits(bits[k / 64] & ((uint64_t{1} << (k % 64)) - 1)));
    }
    return {places, count};
  }

 private:
  Index first_k_;
  std::vector<uint64_t> bits_;
  std::vector<Index> before_;  // For each word of `bits_`, the set bits in the words before it.
  std::vector<Index> places_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_ROW_FINDER_H_
