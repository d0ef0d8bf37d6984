// A cache's misses depend on the order of the reads. For LRU, a trace takes each tile's reads once
// through a ReuseMeter, which gives the misses at every capacity. For other policies it keeps the
// order itself, and a replay takes the reads through each cache (refetches.h).
#include "tailors/dataflow/row_wise/gathers.h"

#include "tailors/base/parallel.h"
#include "tailors/dataflow/row_wise/refetches.h"
#include "tailors/dataflow/row_wise/reuse_meter.h"

namespace tailors::internal::row_wise {
namespace {

TileOfB ListedTileAt(const Gathers& gathers, const TilingTrace& trace, Index tile_row,
                     Count place) {
  const Index slab = GridOfB(trace).indices()[place];
  return {place, slab, std::get<Nest>(trace.b->cut).BoxOf(tile_row, slab), gathers.RowsOf(place),
          gathers.KsOf(place)};
}

// The histogram of reuse distances for one tile of B.
std::vector<Gathers::Reuse> ReusesOf(const TilesInMatrix& matrix, const TileOfB& tile) {
  const std::span<const Gathers::Row> rows = tile.rows;
  Count occupancy = 0;
  for (const Gathers::Row row : rows) occupancy += row.nonzeros;
  ReuseMeter meter(rows.size());
  std::vector<std::pair<Count, Count>> by_distance(occupancy + 1);  // Reads and nonzeros.
  matrix.ForEachGather(tile, [&](std::span<const Index> places) {
    for (const Index place : places) {
      auto& [reads, sum] = by_distance[meter.Read(place, rows[place].nonzeros)];
      ++reads;
      sum += rows[place].nonzeros;
    }
  });
  std::vector<Gathers::Reuse> reuses;
  for (Count distance = ReuseMeter::kFirstRead + 1; distance <= occupancy; ++distance) {
    const auto [reads, nonzeros] = by_distance[distance];
    if (reads != 0) reuses.push_back({distance, reads, nonzeros});
  }
  return reuses;
}

}  // namespace

Gathers ListGathers(const TilesInMatrix& matrix, const TilingTrace& trace, bool with_reuses,
                    bool with_order) {
  const Pattern& grid = GridOfB(trace);
  const Axis& slabs = std::get<Nest>(trace.b->cut).k;
  Gathers gathers;
  gathers.first_row = {0};
  gathers.first_row.reserve(grid.nonzeros() + 1);
  gathers.rows.reserve(
      std::min(trace.b->pe.occupancies.nonzeros(), Count{slabs.size()} * grid.rows()));
  matrix.VisitAll({0, grid.rows()}, [&](const TileOfB& tile) {
    gathers.rows.insert(gathers.rows.end(), tile.rows.begin(), tile.rows.end());
    if (with_order) gathers.ks.insert(gathers.ks.end(), tile.ks.begin(), tile.ks.end());
    gathers.first_row.push_back(gathers.rows.size());
  });
  if (gathers.rows.size() < gathers.rows.capacity() / 4) gathers.rows.shrink_to_fit();
  for (Index slab = 0; with_order && slab < grid.cols(); ++slab) {
    const std::span<const Index> reads = matrix.ReadsIn(slab);
    const Index first_k = slabs.SpanOf(slab).begin;
    for (Index& k : gathers.streams.emplace_back(reads.begin(), reads.end())) k -= first_k;
  }
  if (!with_reuses) return gathers;
  gathers.reuses.resize(grid.nonzeros());
  ParallelFor(grid.nonzeros(), [&](size_t place) {
    gathers.reuses[place] =
        ReusesOf(matrix, ListedTileAt(gathers, trace, grid.RowAt(place), place));
  });
  return gathers;
}

ListedTiles::ListedTiles(const TilingTrace& trace)
    : trace_(trace), gathers_(*CountsOf(trace).gathers), grid_(GridOfB(trace)) {}

void ListedTiles::VisitAll(Span tile_rows, Visit visit) const {
  for (Index n1 = tile_rows.begin; n1 < tile_rows.end; ++n1) {
    for (Count place = grid_.Offset(n1); place < grid_.Offset(n1 + 1); ++place)
      visit(ListedTileAt(gathers_, trace_, n1, place));
  }
}

void ListedTiles::VisitOne(Count place, Visit visit) const {
  visit(ListedTileAt(gathers_, trace_, grid_.RowAt(place), place));
}

Refetches ListedTiles::RefetchesOf(const TileOfB& tile, const Architecture& machine) const {
  const CacheSpec cache = CacheSpec::Of(machine);
  if (ReplaysReads(gathers_, machine)) {
    return gathers_.refetches->Get(
        {tile.place, cache, RowFetches::On(machine, tile.box.rows.size())}, [&] {
          return RefetchesInOrder(
              tile,
              [&](TakeGathers take) {
                ForEachGatherAmong(gathers_.streams[tile.slab], 0, tile, take);
              },
              machine);
        });
  }
  const std::span<const Gathers::Reuse> reuses = gathers_.reuses[tile.place];
  Refetches again;
  for (auto reuse = std::ranges::upper_bound(reuses, cache.capacity, {}, &Gathers::Reuse::distance);
       reuse != reuses.end(); ++reuse) {
    again.rows += reuse->reads;
    again.nonzeros += reuse->nonzeros;
  }
  return again;
}

}  // namespace tailors::internal::row_wise
