#ifndef TAILORS_PRODUCT_FRESH_OUTPUTS_H_
#define TAILORS_PRODUCT_FRESH_OUTPUTS_H_

// Counts the *fresh* outputs of each nonzero of A: those that it is the first in its row to reach.
// They are counted by group of columns, such as output blocks. The counts are those of a symbolic
// product, but three shortcuts spare many of its union steps (see WordRows):
//
// 1. In a scattered matrix, most rows of Z have no output that two multiplies reach. Every multiply
//    of such a row is fresh, so only the sizes of B's rows are needed.
// 2. Where consecutive rows of A all gather the same very long row of B, the *hub*, its outputs are
//    counted once for all of them. Those that an earlier nonzero of a row has already reached are
//    then subtracted.
// 3. Once a row of Z has reached every column that B has, the rest of A's row adds nothing.

#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "tailors/product/row_reach.h"

namespace tailors::internal {

// What the threads that count with FreshOutputs share.
class FreshPlan {
 public:
  // A row of Z begins anew in each outer tile of `k`, and the nonzeros in one inner tile need not
  // be told apart. The tiles of `groups` are the groups of columns. `counter` must outlive the
  // plan.
  FreshPlan(const OutputCounter& counter, const Axis& k, const Axis& groups);

  // Turns on the first shortcut if it suits the matrix, and returns whether it did. Finding the
  // rows without repeats takes a pass over the whole product, whose result all plans of the
  // workload share.
  bool SpareRowsWithoutRepeats();

  // Estimates the share of a symbolic product's steps that remain after the second and third
  // shortcuts. Returns nothing if they save little.
  std::optional<double> ShareOfStepsLeft() const;

  // That share is judged from a few rows, and may be too low. So a caller that relies on it sets a
  // limit on the steps. Once PassedItsLimit(), the caller must stop and discard its counts.
  void LimitSteps(Count most) { most_steps_ = most; }
  void AddSteps(Count steps) const { steps_ += steps; }
  bool PassedItsLimit() const { return steps_ > most_steps_; }

 private:
  friend class FreshOutputs;
  static constexpr Index kPackedGroups = 8;

  const OutputCounter& counter_;
  const WordRows* words_;  // Null for a dense B.
  Axis k_;
  Axis groups_;
  Index group_count_;
  Count gram_;  // 1 if B is Aᵀ, and otherwise 0.
  const Index* end_of_a_;
  Count reachable_;  // The columns in which B has a nonzero.
  // The group of each word of a bitmap over N, or kMaxIndex for a word that has several.
  Buffer<Index> group_of_word_;
  // These three serve the first shortcut.
  const RowsWithRepeats* repeats_ = nullptr;
  const RowSizes* sizes_ = nullptr;
  // For each row of B, a byte for its nonzeros in each group. It is 0 for a row that is too long
  // for that, and the table is empty unless there are from 2 to kPackedGroups groups.
  Buffer<uint64_t> by_group_;
  Count most_steps_ = kSaturated;
  mutable std::atomic<Count> steps_ = 0;
};

// Counts fresh outputs by a FreshPlan, and reports them through a `tally`. tally(k) must return a
// function add(group, n), which receives n fresh outputs of some nonzero in the same tile of K as
// k. Only the sums of those n are right, and only after Flush(): a hub's counts come late, and
// subtractions come as negative numbers, modulo 2⁶⁴. An n may also be 0, even for a group that k
// does not reach.
//
// Each thread needs its own.
class FreshOutputs {
 public:
  // `plan` must outlive this object.
  explicit FreshOutputs(const FreshPlan& plan);

  // Whether the first shortcut applies to a row.
  bool HasNoRepeats(Index row) const {
    return plan_.repeats_ != nullptr && !(*plan_.repeats_)[row].load(std::memory_order_relaxed);
  }

  // Multiplies `ks`, which are consecutive nonzeros of A's `row`, as if the row had no others.
  // Unless it HasNoRepeats(), they must lie in one outer tile of K.
  template <typename Tally>
  void AddRow(Index row, std::span<const Index> ks, const Tally& tally) {
    if (ks.empty()) return;
    if (plan_.words_ == nullptr) return AddDenseRow(tally(ks[0]));
    if (HasNoRepeats(row)) return AddDistinct(row, ks, tally);
    const size_t hub = PlaceOfHub(ks);
    reached_ = 0;
    if (hub == ks.size()) {
      Unite<Hub::kNone>(ks, tally);
    } else {
      if (ks[hub] != hub_) {
        Flush(tally);
        LoadHub(ks[hub]);
      }
      Unite<Hub::kLater>(ks.first(hub), tally);
      ++hub_uses_;
      reached_ += hub_size_;
      Unite<Hub::kEarlier>(ks.subspan(hub + 1), tally);
    }
    for (const Index word : std::span(touched_).first(std::exchange(touched_count_, 0)))
      bitmap_[word] = 0;
  }

  // Prefetches the beginnings of the first few of the rows `ks` of B.
  void Prefetch(std::span<const Index> ks) const {
    if (plan_.words_ != nullptr) plan_.words_->Prefetch(ks);
  }

  // Reports the hub's outputs in all the rows since the last call.
  template <typename Tally>
  void Flush(const Tally& tally) {
    if (hub_uses_ == 0) return;
    const auto add = tally(hub_);
    for (const auto& [group, outputs] : hub_groups_) add(group, outputs * hub_uses_);
    steps_ += hub_groups_.size();
    hub_uses_ = 0;
  }

  // Call this after Flush(), at the end of each task. It returns the task's steps, and forgets the
  // hub, so that the next task's steps do not depend on which thread runs it.
  Count EndTask();
  Count steps() const { return steps_; }

 private:
  // Where the hub comes in A's row, relative to the nonzeros that are being multiplied.
  enum class Hub { kNone, kLater, kEarlier };

  // The place in `ks` of the row of B that is to be counted as a hub, or ks.size().
  size_t PlaceOfHub(std::span<const Index> ks);
  void LoadHub(Index k);

  // Calls add(group, n) for the set bits of one word. Returns how many they are.
  template <typename Add>
  Count AddByGroup(Index word, uint64_t bits, const Add& add) const {
    const Count count = CountBits(bits);
    if (const Index group = plan_.group_of_word_[word]; group != kMaxIndex) [[likely]] {
      add(group, count);
    } else if (bits != 0) {
      CountByGroup(
          word, bits, [&](Index column) { return plan_.groups_.TileOf(column); }, add);
    }
    return count;
  }

  // Adds the rows `ks` of B to the bitmap of the row of Z, and reports the outputs that are new.
  // Before the hub, `reached_` leaves out those that the hub has too.
  template <Hub kHub, typename Tally>
  void Unite(std::span<const Index> ks, const Tally& tally) {
    constexpr size_t kMostAtOnce = 16;  // Between the tests of whether the row is full.
    const WordRows& words = *plan_.words_;
    uint64_t* const bitmap = bitmap_.data();
    Index* touched = touched_.data() + touched_count_;
    Count reached = reached_;
    while (!ks.empty() && reached < plan_.reachable_) {
      const auto add = tally(ks[0]);
      const auto reach = [&](Index word, uint64_t bits) {
        const uint64_t held = bitmap[word];
        bitmap[word] = held | bits;
        *touched = word;
        touched += held == 0 ? 1 : 0;
        bits &= ~held;
        if constexpr (kHub == Hub::kEarlier) bits &= ~hub_bits_[word];
        reached += AddByGroup(word, bits, add);
        if constexpr (kHub == Hub::kLater) {
          reached -= AddByGroup(
              word, bits & hub_bits_[word],
              [to_hub = tally(hub_)](Index group, Count outputs) { to_hub(group, -outputs); });
        }
      };
      // Where a few rows have more steps than the bitmap has words, it is quicker to OR them
      // together first.
      size_t count = 1;
      Count steps = words.Steps(ks.first(1));
      if (steps * kMostAtOnce >= bitmap_.size()) {
        const Index end = plan_.k_.SpanOf(plan_.k_.TileOf(ks[0])).end;
        while (count < std::min(ks.size(), kMostAtOnce) && ks[count] < end) ++count;
        steps = words.Steps(ks.first(count));
      }
      if (count > 1 && steps >= 2 * bitmap_.size()) {
        united_.resize(bitmap_.size());
        uint64_t* const united = united_.data();
        for (const Index k : ks.first(count))
          words.ForEachWord(k, [&](Index word, uint64_t bits) { united[word] |= bits; });
        for (Index word = 0; word < united_.size(); ++word) {
          if (united[word] != 0) reach(word, std::exchange(united[word], 0));
        }
      } else {
        for (const Index k : ks.first(count)) words.ForEachWord(k, reach);
      }
      steps_ += steps;
      ks = ks.subspan(count);
    }
    touched_count_ = static_cast<size_t>(touched - touched_.data());
    reached_ = reached;
  }

  // AddRow() for a dense B, where the row's first nonzero reaches every column.
  template <typename Add>
  void AddDenseRow(const Add& add) const {
    for (Index group = 0; group < plan_.group_count_; ++group)
      add(group, Count{plan_.groups_.SpanOf(group).size()});
  }

  // AddRow() by the first shortcut: every multiply is a fresh output.
  template <typename Tally>
  void AddDistinct(Index row, std::span<const Index> ks, const Tally& tally) const {
    constexpr ptrdiff_t kAhead = 24;  // How many nonzeros of A ahead a row's sizes are prefetched.
    const Axis groups = plan_.groups_;
    const Index group_count = plan_.group_count_;
    const uint64_t* const by_group = plan_.by_group_.empty() ? nullptr : plan_.by_group_.data();
    const ptrdiff_t ahead = plan_.end_of_a_ - std::to_address(ks.end()) > kAhead ? kAhead : 0;
    // In A·Aᵀ every nonzero of a row reaches the diagonal, which only the first finds fresh.
    const Index diagonal = groups.TileOf(std::min(row, groups.size() - 1));
    Index previous = kMaxIndex;
    for (const Index& k : ks) {
      const Index outer = plan_.k_.OuterOf(k);
      const Count repeats =
          plan_.gram_ & static_cast<Count>(std::exchange(previous, outer) == outer);
      const auto add = tally(k);
      if (by_group == nullptr) {
        plan_.sizes_->Prefetch((&k)[ahead]);
      } else {
        __builtin_prefetch(by_group + (&k)[ahead]);
      }
      if (group_count == 1) {
        add(0, (*plan_.sizes_)[k] - repeats);
      } else if (by_group != nullptr && by_group[k] != 0) {
        uint64_t sizes = by_group[k] - (repeats << (8 * diagonal));
        for (Index group = 0; group < group_count; ++group, sizes >>= 8) add(group, sizes & 255);
      } else {
        for (const Index column : plan_.words_->plain->Row(k)) add(groups.TileOf(column), Count{1});
        add(diagonal, -repeats);
      }
    }
  }

  const FreshPlan& plan_;
  std::vector<uint64_t> bitmap_;  // The current row of Z, without its hub.
  Buffer<Index> touched_;  // Its first `touched_count_` are the words of `bitmap_` that are not 0.
  size_t touched_count_ = 0;
  std::vector<uint64_t> united_;  // Scratch space of Unite(). All 0 between calls.
  Count reached_ = 0;             // The outputs of the current row so far.
  Count steps_ = 0;

  Index last_long_row_ = kMaxIndex;  // A long row of B becomes the hub when it comes again.
  Index hub_ = kMaxIndex;
  Count hub_uses_ = 0;
  Index loaded_ = kMaxIndex;  // The latest hub, even of an earlier task. The rest describe it.
  Count hub_size_ = 0;
  std::vector<uint64_t> hub_bits_;                   // A bitmap over N.
  std::vector<std::pair<Index, Count>> hub_groups_;  // Its nonzeros in each group that has any.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FRESH_OUTPUTS_H_
