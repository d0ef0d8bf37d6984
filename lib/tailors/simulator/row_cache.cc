#include "tailors/simulator/row_cache.h"

namespace tailors::internal {

RowCache::RowCache(const CacheSpec& spec, std::vector<Read> reads)
    : spec_(spec), reads_(std::move(reads)) {
  spec_.lookahead = std::min<Count>(spec.lookahead, reads_.size());
  Count all_rows = 0;
  for (size_t time = 0; time < reads_.size(); ++time) {
    std::vector<size_t>& later = rows_[reads_[time].row].later_reads;
    if (later.empty()) all_rows += reads_[time].in_dram.size();
    later.push_back(time);
  }
  for (auto& [number, row] : rows_) std::ranges::reverse(row.later_reads);
  if (spec.own_policy() != nullptr && all_rows > spec.capacity) AskPolicy(*spec.own_policy());
}

void RowCache::AskPolicy(const Policy<CacheRequest>& policy) {
  std::vector<Index> rows;
  std::vector<Index> nonzeros;
  for (const Read& read : reads_) {
    rows.push_back(read.row);
    nonzeros.push_back(static_cast<Index>(read.in_dram.size()));
  }
  std::vector<Index> next(reads_.size(), static_cast<Index>(reads_.size()));
  for (const auto& [number, row] : rows_) {
    for (size_t i = 1; i < row.later_reads.size(); ++i)
      next[row.later_reads[i]] = static_cast<Index>(row.later_reads[i - 1]);
  }
  priorities_ =
      policy.Priorities({rows, nonzeros, next, spec_.capacity, spec_.lookahead}, rows.size());
}

void RowCache::RankAgain(Index row) {
  Row& state = rows_.at(row);
  if (state.elements.empty()) return;
  held_.erase(state.rank);
  if (!priorities_.empty()) {
    state.rank = {priorities_[state.last_read], state.last_read, row};
  } else if (state.later_reads.empty() || state.later_reads.back() > now_ + spec_.lookahead) {
    state.rank = {0, state.last_read, row};  // Not in sight: the least recently used goes first.
  } else {
    state.rank = {1, reads_.size() - state.later_reads.back(), row};  // Then the furthest.
  }
  held_.insert(state.rank);
}

bool RowCache::ServeNext(std::vector<Element>* out) {
  const Read& read = reads_[now_];
  Row& row = rows_.at(read.row);
  const bool missed = row.elements.empty();
  if (missed) {
    row.elements.assign(read.in_dram.begin(), read.in_dram.end());
    row.rank = {0, now_, read.row};
    occupancy_ += row.elements.size();
  }
  if (out != nullptr) out->insert(out->end(), row.elements.begin(), row.elements.end());
  row.later_reads.pop_back();
  row.last_read = now_;
  RankAgain(read.row);
  // One more read has come into sight.
  if (now_ + spec_.lookahead < reads_.size()) RankAgain(reads_[now_ + spec_.lookahead].row);
  for (; occupancy_ > spec_.capacity; held_.erase(held_.begin()))
    occupancy_ -= std::exchange(rows_.at(std::get<Index>(*held_.begin())).elements, {}).size();
  ++now_;
  return missed;
}

}  // namespace tailors::internal
