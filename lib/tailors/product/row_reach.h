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

// The outputs that one row of Z has reached so far, for callers that take the row a part at a time
// or need only some of its columns. Each thread needs its own.
class RowReach {
 public:
  explicit RowReach(const OutputCounter& counter)
      : words_(counter.workload().b().dense() ? nullptr : &counter.Words()),
        bitmap_(words_ == nullptr ? 0 : words_->word_count) {}

  // Multiplies by the rows `ks` of B, within `columns`. Outputs that are new to the row are sorted
  // into the groups of columns that group_of(column) gives, and passed to count(group, outputs).
  // Groups rise with the columns, and a row's `columns` never change.
  template <typename GroupOf, typename Tally>
  void Add(std::span<const Index> ks, Span columns, GroupOf group_of, Tally count) {
    if (ks.empty() || columns.size() == 0) return;
    if (words_ == nullptr) return AddAll(columns, group_of, count);
    AddWords(ks, columns,
             [&](Index word, uint64_t bits) { CountByGroup(word, bits, group_of, count); });
  }

  // The same for a sparse B and some columns, with the new outputs passed to visit(word, bits).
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
    // Where most words are reached, it is quicker to unite the rows first, which takes no branches.
    united_.resize(bitmap_.size());
    uint64_t* const united = united_.data();
    ForEachStep(ks, {first, last + 1}, [&](Index word, uint64_t bits) { united[word] |= bits; });
    for (Index word = first; word <= last; ++word) reach(word, std::exchange(united[word], 0));
  }

  // Asks the memory for the first few of these rows of B.
  void Prefetch(std::span<const Index> ks) const {
    constexpr size_t kMostRows = 16;
    if (words_ == nullptr) return;
    const Index* const entries = words_->packed() ? words_->words.data() : words_->plain->indices();
    for (const Index k : ks.first(std::min(ks.size(), kMostRows)))
      __builtin_prefetch(entries + words_->offsets()[k]);
  }

  // Starts another row.
  void Clear() {
    for (const Index word : touched_) bitmap_[word] = 0;
    touched_.clear();
    full_ = false;
  }

 private:
  // Calls step(word, bits) for the rows `ks` of B, within the words `among`.
  template <typename Step>
  void ForEachStep(std::span<const Index> ks, Span among, Step step) const {
    const bool packed = words_->packed();
    const Index* const entries = packed ? words_->words.data() : words_->plain->indices();
    const uint64_t* const bits = words_->bits.data();
    const Index per_word = packed ? 1 : 64;
    const Count* const offsets = words_->offsets();
    const Count limit = Count{among.end} * per_word;
    std::array<SearchedList, kListsInStep> all;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    // A batch of rows is found before any is walked, so that their cache misses overlap.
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

  // Any row of a dense B reaches every column.
  template <typename GroupOf, typename Tally>
  void AddAll(Span columns, GroupOf group_of, Tally count) {
    if (std::exchange(full_, true)) return;
    while (columns.size() > 0) {
      const Index group = group_of(columns.begin);
      Index size = 1;  // Doubled while the group goes on, and then found by halving.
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

  template <typename GroupOf, typename Tally>
  static void CountByGroup(Index word, uint64_t bits, GroupOf group_of, Tally count) {
    const auto lowest = [&] { return word * 64 + static_cast<Index>(std::countr_zero(bits)); };
    const Index last_group = group_of(word * 64 + static_cast<Index>(std::bit_width(bits)) - 1);
    if ((bits & (bits - 1)) == 0) return count(last_group, Count{1});
    for (Index group = group_of(lowest()); group != last_group; group = group_of(lowest())) {
      count(group, Count{1});
      bits &= bits - 1;
    }
    count(last_group, CountBits(bits));
  }

  const WordRows* words_;  // Null for a dense B.
  std::vector<uint64_t> bitmap_;
  std::vector<Index> touched_;
  std::vector<uint64_t> united_;  // All 0 between calls.
  bool full_ = false;             // In place of those three, for a dense B.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_ROW_REACH_H_
