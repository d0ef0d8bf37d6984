#include "tailors/tiling/locator.h"

#include "tailors/tiling/live_ks.h"
#include "tailors/tiling/rows_within.h"

namespace tailors::internal {

std::optional<Box> BoxOfTile(const Cut& cut, const Grouping& rows, bool in_glb, Index tile_row,
                             Index slab) {
  if (const Nest* nest = std::get_if<Nest>(&cut)) {
    if (!in_glb) return nest->BoxOf(tile_row, slab);
    return Box{nest->rows.Outer().SpanOf(tile_row), nest->k.Outer().SpanOf(slab)};
  }
  const Grown* grown = std::get_if<Grown>(&cut);
  if (grown == nullptr) return std::nullopt;
  const Span children = in_glb ? rows.ChildrenOf(tile_row) : Span{tile_row, tile_row + 1};
  return Box{{grown->rows[children.begin].begin, grown->rows[children.end - 1].end},
             (*grown->stays)[slab].k};
}

Index TileLocator::RunOf(Index row, Index k) const {
  const std::span<const Index> ks = operand_.Row(row);
  const auto before = static_cast<Count>(std::ranges::lower_bound(ks, k) - ks.begin());
  const Count position = operand_.Offset(row) + std::min<Count>(before, ks.size() - 1);
  return static_cast<Index>(position / runs_->glb * CeilDiv(runs_->glb, runs_->pe) +
                            position % runs_->glb / runs_->pe);
}

Count TileLocator::StartOfRun(Index run) const {
  const Count per_glb_run = CeilDiv(runs_->glb, runs_->pe);
  return std::min(operand_.nonzeros(),
                  run / per_glb_run * runs_->glb + run % per_glb_run * runs_->pe);
}

// The grown tile in `among_` that holds `row`. A row between two tiles is given to the earlier one.
Index TileLocator::GrownTileOf(Index row) const {
  const auto first = grown_->rows.begin();
  return static_cast<Index>(std::ranges::upper_bound(first + among_.begin + 1, first + among_.end,
                                                     row, {}, &Span::begin) -
                            first - 1);
}

void TileLocator::ForEachGrownFiber(Index tile_row, Index slab, Visit visit) const {
  const GrownStay& stay = (*grown_->stays)[slab];
  const Span rows = grown_->rows[tile_row];
  // Without gaps, the fibers are passed as they lie in the operand, which spares the copy below.
  if (!LeavesGaps())
    return ForEachRowWithin(operand_, {rows, stay.k},
                            [&](std::span<const Index> ks) { visit(slab, ks); });
  const LiveKs live(stay, operand_.Offset(rows.end) - operand_.Offset(rows.begin));
  std::vector<Index> kept;
  ForEachRowWithin(operand_, {rows, stay.k}, [&](std::span<const Index> ks) {
    kept.resize(std::max(kept.size(), ks.size()));
    size_t count = 0;
    for (const Index k : ks) {
      kept[count] = k;
      count += live.Has(k) ? 1U : 0U;
    }
    if (count > 0) visit(slab, std::span(kept).first(count));
  });
}

Span TileLocator::RowsOf(Span tile_rows) const {
  if (grown_ != nullptr)
    return {grown_->rows[tile_rows.begin].begin, grown_->rows[tile_rows.end - 1].end};
  if (nest_ != nullptr)
    return {nest_->rows.SpanOf(tile_rows.begin).begin, nest_->rows.SpanOf(tile_rows.end - 1).end};
  return {operand_.RowAt(StartOfRun(tile_rows.begin)),
          operand_.RowAt(StartOfRun(tile_rows.end) - 1) + 1};
}

Span TileLocator::RowsOf(Index tile_row, Index least) const {
  if (grown_ != nullptr || nest_ != nullptr) return RowsOf({tile_row, tile_row + 1});
  const Count begin = StartOfRun(tile_row);
  const Count end = StartOfRun(tile_row + 1);
  Span rows{least, least};
  while (operand_.Offset(rows.begin + 1) <= begin) ++rows.begin;
  while (operand_.Offset(rows.end) < end) ++rows.end;
  return rows;
}

std::pair<Count, Count> TileLocator::PositionsOf(Index tile_row) const {
  if (runs_ != nullptr) return {StartOfRun(tile_row), StartOfRun(tile_row + 1)};
  const Span rows = nest_->rows.SpanOf(tile_row);
  return {operand_.Offset(rows.begin), operand_.Offset(rows.end)};
}

Span TileLocator::KOf(Span slabs) const {
  if (grown_ != nullptr) return (*grown_->stays)[slabs.begin].k;
  if (nest_ == nullptr) return {0, operand_.cols()};
  return {nest_->k.SpanOf(slabs.begin).begin, nest_->k.SpanOf(slabs.end - 1).end};
}

void TileLocator::ForEachFiber(Index tile_row, Span slabs, Visit visit) const {
  if (grown_ != nullptr) return ForEachGrownFiber(tile_row, slabs.begin, visit);
  const Span rows = RowsOf({tile_row, tile_row + 1});
  if (nest_ == nullptr) {
    for (Index row = rows.begin; row < rows.end; ++row) {
      const Count first = std::max(StartOfRun(tile_row), operand_.Offset(row));
      const Count last = std::min(StartOfRun(tile_row + 1), operand_.Offset(row + 1));
      if (first < last)
        visit(0, operand_.Row(row).subspan(first - operand_.Offset(row), last - first));
    }
    return;
  }
  ForEachRowWithin(operand_, {rows, KOf(slabs)}, [&](std::span<const Index> rest) {
    while (!rest.empty()) {
      const Index slab = nest_->k.TileOf(rest[0]);
      const auto end = std::ranges::lower_bound(rest, nest_->k.SpanOf(slab).end);
      visit(slab, {rest.begin(), end});
      rest = {end, rest.end()};
    }
  });
}

void TileLocator::ForEachRow(Index tile_row, Span k,
                             absl::FunctionRef<void(std::span<const Index>)> visit) const {
  if (grown_ != nullptr || nest_ != nullptr)
    return ForEachRowWithin(operand_, {RowsOf({tile_row, tile_row + 1}), k}, visit);
  ForEachFiber(tile_row, {0, 1}, [&](Index /*slab*/, std::span<const Index> ks) { visit(ks); });
}

}  // namespace tailors::internal
