#include "tailors/dataflow/gathering/check/served_rows.h"

#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal {

ServedRows::ServedRows(std::span<const Element> tile, Index first_k, std::span<const Index> ks,
                       const Architecture& machine)
    : tile_(tile), buffer_(GatheringBuffers(machine).glb_b) {
  if (machine.buffer == Idiom::kCache) {
    std::vector<RowCache::Read> reads;
    for (const Index k : ks) {
      if (const Span row = RowOf(k); row.size() > 0)
        reads.push_back({k - first_k, tile.subspan(row.begin, row.size())});
    }
    cache_.emplace(CacheSpec::Of(machine), std::move(reads));
    return;
  }
  std::vector<KeepPart> parts(tile.size());
  for (const Index k : ks) {
    if (const Span row = RowOf(k); row.size() > 0) ++parts[row.begin].reads;
  }
  for (size_t i = 0; i < tile.size(); ++i)
    parts[i] = {1, parts[i > 0 && tile[i].k == tile[i - 1].k ? i - 1 : i].reads, tile[i].k};
  begun_ = buffer_.Begin(tile, KeepPolicyOf(machine), parts);
  bumped_before_ = {0};
  for (size_t i = 0; i < tile.size(); ++i) {
    const bool bumped = !buffer_.IsResident(i);
    bumped_before_.push_back(bumped_before_.back() + (bumped ? 1U : 0U));
    unread_ += bumped && parts[i].reads == 0 ? 1U : 0U;
  }
  resident_ = tile.size() - bumped_before_.back();
}

Span ServedRows::RowOf(Index k) const {
  const auto first = std::ranges::lower_bound(tile_, k, {}, &Element::k);
  const auto last = std::ranges::upper_bound(tile_, k, {}, &Element::k);
  return {static_cast<Index>(first - tile_.begin()), static_cast<Index>(last - tile_.begin())};
}

absl::StatusOr<ServedRows::Gathered> ServedRows::Gather(Index k, Operand* out) {
  TAILORS_RETURN_IF_ERROR(begun_);
  const Span row = RowOf(k);
  if (row.size() == 0) return Gathered();
  if (cache_) {
    const Count missed = cache_->ServeNext(out) ? row.size() : 0;
    cache_fills_ += missed;
    return Gathered{row.size(), missed};
  }
  for (Index i = row.begin; out != nullptr && i < row.end; ++i) {
    TAILORS_ASSIGN_OR_RETURN(out->emplace_back(), buffer_.Read(i));
  }
  return Gathered{row.size(), bumped_before_[row.end] - bumped_before_[row.begin]};
}

absl::StatusOr<Count> ServedRows::End() {
  if (cache_) return cache_fills_;
  TAILORS_RETURN_IF_ERROR(buffer_.End());
  return buffer_.fills();
}

}  // namespace tailors::internal
