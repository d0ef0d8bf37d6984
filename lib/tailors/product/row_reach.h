#ifndef TAILORS_PRODUCT_ROW_REACH_H_
#define TAILORS_PRODUCT_ROW_REACH_H_

#include <array>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "tailors/base/bits.h"
#include "tailors/base/search.h"
#include "tailors/product/output_counts.h"

namespace tailors::internal {

// Reports the set bits of one word of a bitmap over N, as RowReach::Add() does. Bits are taken
// singly until the rest are all in the word's last group.
template <typename GroupOf, typename Tally>
void CountByGroup(Index word, uint64_t bits, GroupOf group_of, Tally count) {
  const auto lowest = [&] { return word * 64 + static_cast<Index>(std::countr_zero(bits)); };
  const Index last_group = group_of(word * 64 + static_cast<Index>(std::bit_width(bits)) - 1);
  if ((bits & (bits - 1)) == 0) return count(last_group, Count{1});
  for (Index group = group_of(lowest()); group != last_group; group = group_of(lowest())) {
    count(group, Count{1});
    bits &= bits - 1;
  }
  count(last_group, CountBits(bits));
}

// Tracks which outputs one row of Z has reached so far, in a bitmap over N. Unlike RowProduct, it
// lets the caller multiply the row a few nonzeros at a time, and within a range of columns, as a
// loop over tiles does. Each thread needs its own.
class RowReach {
 public:
  explicit RowReach(const OutputCounter& counter)
      : words_(counter.workload().b().dense() ? nullptr : &counter.Words()),
        bitmap_(words_ == nullptr ? 0 : words_->word_count) {}

  // Unites the rows `ks` of B, within `columns`, into the row of Z, and reports the outputs that
  // are new. group_of(column) puts the columns into groups, such as output blocks, and must never
  // fall as the column rises. count(group, n) is called for n new outputs in a group, perhaps
  // several times for one group. `columns` must be the same in all calls until Clear().
  template <typename GroupOf, typename Tally>
  void Add(std::span<const Index> ks, Span columns, GroupOf group_of, Tally count) {
    if (ks.empty() || columns.size() == 0) return;
    if (words_ == nullptr) return AddAll(columns, group_of, count);
    AddWords(ks, columns,
             [&](Index word, uint64_t bits) { CountByGroup(word, bits, group_of, count); });
  }

  // Like Add(), but passes the new outputs to visit(word, bits) as words of the bitmap. B must be
  // sparse, and `columns` must not be empty.
  template <typename Visit>
  void AddWords(std::span<const Index> ks, Span columns, Visit visit) {
    const Index first = columns.begin / 64;
    const Index last = (columns.end - 1) / 64;
    const auto reach = [&](Index word, uint64_t bits) {
      if (word == first) bits &= ~uint64_t{0} << (columns.begin % 64);
      if (word == last) bits &= ~uint64_t{0} >> (63 - (columns.end - 1) % 64);
      bits &= ~bitmap_[word];
      if (bits == 0) return;
      if (bitmap_[word] == 0) touched_.push_back(word);
      bitmap_[word] |= bits;
      visit(word, bits);
    };
    if (ks.size() == 1 || words_->Steps(ks) < bitmap_.size())
      return ForEachStep(ks, {first, last + 1}, reach);
    // With at least as many steps as the bitmap has words, it is quicker to OR the rows together
    // first, which takes no branches, and then to look for new bits once in each word.
    united_.resize(bitmap_.size());
    uint64_t* const united = united_.data();
    ForEachStep(ks, {first, last + 1}, [&](Index word, uint64_t bits) { united[word] |= bits; });
    for (Index word = first; word <= last; ++word) reach(word, std::exchange(united[word], 0));
  }

  // Starts another row.
  void Clear() {
    for (const Index word : touched_) bitmap_[word] = 0;
    touched_.clear();
    full_ = false;
  }

 private:
  // Calls step(word, bits) for each entry of the rows `ks` of B that lies in the range of words
  // `among`.
  template <typename Step>
  void ForEachStep(std::span<const Index> ks, Span among, Step step) const {
    const bool packed = words_->packed();
    const Index* const entries = packed ? words_->words.data() : words_->plain->indices();
    const uint64_t* const bits = words_->bits.data();
    const Index per_word = packed ? 1 : 64;
    const Count* const offsets = words_->offsets();
    const Count limit = Count{among.end} * per_word;
    std::array<SearchedList, kListsInStep> all;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    // The starts of a whole batch of rows are found before any row is read, so that their cache
    // misses overlap.
    for (; !ks.empty(); ks = ks.subspan(std::min(kListsInStep, ks.size()))) {
      const std::span<SearchedList> rows = std::span(all).first(std::min(kListsInStep, ks.size()));
      for (size_t i = 0; i < rows.size(); ++i)
        rows[i] = {entries + offsets[ks[i]], offsets[ks[i] + 1] - offsets[ks[i]]};
      if (among.begin > 0)
        SkipBelowInStep(rows, [&](size_t /*row*/) { return among.begin * per_word; });
      for (const SearchedList& row : rows)
        __builtin_prefetch(packed ? static_cast<const void*>(bits + (row.first - entries))
                                  : row.first);
      for (size_t place = 0; place < rows.size(); ++place) {
        const Count end = offsets[ks[place] + 1];
        auto i = static_cast<Count>(rows[place].first - entries);
        if (packed) {
          for (; i < end && entries[i] < limit; ++i) step(entries[i], bits[i]);
        } else {
          for (; i < end && entries[i] < limit; ++i)
            step(entries[i] / 64, uint64_t{1} << (entries[i] % 64));
        }
      }
    }
  }

  // Add() for a dense B. Any one of its rows reaches every column, so only the first call for a row
  // of Z finds new outputs.
  template <typename GroupOf, typename Tally>
  void AddAll(Span columns, GroupOf group_of, Tally count) {
    if (std::exchange(full_, true)) return;
    while (columns.size() > 0) {
      const Index group = group_of(columns.begin);
      // Find the size of the group by galloping: the step doubles while the group goes on, and is
      // then halved.
      Index size = 1;
      Index step = 1;
      const auto goes_on = [&] {
        return step <= columns.size() - size && group_of(columns.begin + size + step - 1) == group;
      };
      for (; goes_on(); step *= 2) size += step;
      for (; step > 0; step /= 2) size += goes_on() ? step : 0;
      count(group, Count{size});
      columns.begin += size;
    }
  }

  const WordRows* words_;  // Null for a dense B.
  std::vector<uint64_t> bitmap_;
  std::vector<Index> touched_;    // The nonzero words of `bitmap_`, for Clear().
  std::vector<uint64_t> united_;  // Scratch space of AddWords(). All 0 between calls.
  bool full_ = false;             // For a dense B: whether the row has reached its outputs.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_REACH_H_
