// Counts the gathers of the row-wise dataflow. Row k of a tile of B is read once for each nonzero
// in column k of A, so one pass over each operand gives the length and the reads of every row. A
// cache's misses depend on the order of the reads too. For those, each tile's reads are replayed in
// order: for a trace, once through a ReuseMeter for LRU at any capacity, and otherwise once for
// each cache.

#include "tailors/dataflow/row_wise/gathers.h"

#include "tailors/base/job.h"
#include "tailors/base/parallel.h"
#include "tailors/dataflow/row_wise/reuse_meter.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/model/cache_misses.h"
#include "tailors/product/rows_of_b.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::row_wise {
namespace {

// Calls visit(tile, k, nonzeros) for each nonempty row of B's tiles, by tile and then by k.
template <typename Visit>
void ForEachRowOfB(const Pattern& b, const OperandTrace& tiles, Visit visit) {
  const Nest& nest = std::get<Nest>(tiles.cut);
  const Pattern& grid = tiles.glb.tiles.grid;
  const Axis n = nest.rows.Outer();
  const Axis slabs = nest.k.Outer();
  if (b.dense()) {
    for (Count tile = 0; tile < grid.nonzeros(); ++tile) {
      const Span ks = slabs.SpanOf(grid.indices()[tile]);
      const Index width = n.SpanOf(grid.RowAt(tile)).size();
      for (Index k = ks.begin; k < ks.end; ++k) visit(tile, k, width);
    }
    return;
  }
  SlabSums<uint32_t> by_k(b.cols());
  Count tiles_begun = 0;
  for (Index n1 = 0; n1 < grid.rows(); ++n1) {
    by_k.Add([&](auto add) {
      for (const Index k : b.Rows(n.SpanOf(n1).begin, n.SpanOf(n1).end)) add(k, 1);
    });
    Index previous = kMaxIndex;
    by_k.Drain([&](Index k, uint32_t nonzeros) {
      const Index slab = slabs.EvenTileOf(k);
      tiles_begun += std::exchange(previous, slab) != slab ? 1U : 0U;
      visit(tiles_begun - 1, k, nonzeros);
    });
  }
}

// For each k, the nonzeros in that column of A.
Buffer<uint32_t> ReadsByK(const Workload& workload) {
  Buffer<uint32_t> reads(workload.k(), 0);
  if (workload.gram()) {
    const Count* const offsets = workload.b_by_k().offsets();
    for (size_t k = 0; k < reads.size(); ++k)
      reads[k] = static_cast<uint32_t>(offsets[k + 1] - offsets[k]);
  } else {
    for (const Index k : workload.a().Rows(0, workload.m())) ++reads[k];
  }
  return reads;
}

// The rows of A and the rows k of B that take part in some multiply. `reads` is from ReadsByK().
Count EffectualRows(const Workload& workload, std::span<const uint32_t> reads) {
  if (workload.gram()) {
    return Count{workload.a().NonemptyRows(0, workload.m())} +
           workload.b_by_k().NonemptyRows(0, workload.k());
  }
  const RowsOfB b(workload);
  Count rows = 0;
  for (Index k = 0; k < workload.k(); ++k) rows += reads[k] != 0 && b.Size(k) != 0 ? 1U : 0U;
  for (Index m = 0; m < workload.m(); ++m)
    rows +=
        std::ranges::any_of(workload.a().Row(m), [&](Index k) { return b.Size(k) != 0; }) ? 1U : 0U;
  return rows;
}

// The histogram of reuse distances for one tile of B, whose nonempty `rows` lie at `ks`. `place_of`
// is scratch space with an entry for each k. It must be all 0, and is left so.
std::vector<Gathers::Reuse> ReusesOf(std::span<const Gathers::Row> rows, std::span<const Index> ks,
                                     const SlabRows& a, Index slab, std::vector<Index>& place_of) {
  Count occupancy = 0;
  for (Index i = 0; i < ks.size(); ++i) {
    place_of[ks[i]] = i + 1;
    occupancy += rows[i].nonzeros;
  }
  ReuseMeter meter(rows.size());
  std::vector<std::pair<Count, Count>> by_distance(occupancy + 1);  // Reads and nonzeros.
  const RowStream stream = a.Of(slab);
  for (const Index k : stream.Ks(0, stream.size)) {
    if (place_of[k] == 0) continue;
    const uint32_t nonzeros = rows[place_of[k] - 1].nonzeros;
    auto& [reads, sum] = by_distance[meter.Read(place_of[k] - 1, nonzeros)];
    ++reads;
    sum += nonzeros;
  }
  for (const Index k : ks) place_of[k] = 0;
  std::vector<Gathers::Reuse> reuses;
  for (Count distance = ReuseMeter::kFirstRead + 1; distance <= occupancy; ++distance) {
    const auto [reads, nonzeros] = by_distance[distance];
    if (reads != 0) reuses.push_back({distance, reads, nonzeros});
  }
  return reuses;
}

// Under LRU, the cache holds the rows of all reads since some time, which only moves forward.
Refetches RefetchesUnderLru(std::span<const Gathers::Row> rows, std::span<const Index> ks,
                            std::span<const Index> stream, Count capacity,
                            const RowFetches& fetches) {
  constexpr size_t kAhead = 16;
  struct Entry {
    Index nonzeros = 0;
    Index last_read = 0;  // Reads are numbered from 1.
  };
  // The last entry stands for every k after the tile's last row.
  Buffer<Entry> entries(ks.back() + size_t{2}, Entry());
  for (size_t i = 0; i < ks.size(); ++i) entries[ks[i]].nonzeros = rows[i].nonzeros;
  const auto entry_at = [&, last = ks.back() + 1](size_t place) -> Entry& {
    return entries[std::min(stream[std::min(place, stream.size() - 1)], last)];
  };
  Refetches again;
  Count occupancy = 0;
  size_t evicted = 0;  // The reads before this place are no longer held.
  for (size_t place = 0; place < stream.size(); ++place) {
    if (place % (size_t{1} << 20) == 0) StopIfAsked();
    __builtin_prefetch(&entry_at(place + kAhead));
    Entry& entry = entry_at(place);
    const Index missed = entry.last_read <= evicted ? entry.nonzeros : 0;
    const Index refetched = entry.last_read != 0 ? missed : 0;
    again.rows += refetched != 0 ? 1 : 0;
    again.nonzeros += refetched;
    if (fetches.burst_bytes > 1) again.padding += fetches.PaddingOf(refetched);
    occupancy += missed;
    entry.last_read = static_cast<Index>(place + 1);
    for (; occupancy > capacity; ++evicted) {
      __builtin_prefetch(&entry_at(evicted + kAhead));
      const Entry oldest = entry_at(evicted);
      occupancy -= oldest.last_read == evicted + 1 ? oldest.nonzeros : 0;
    }
  }
  return again;
}

Refetches RefetchesInOrder(const Gathers& gathers, Count b_tile, Index slab, const CacheSpec& cache,
                           const RowFetches& fetches) {
  const std::span<const Gathers::Row> rows = gathers.RowsOf(b_tile);
  const std::span<const Index> ks =
      std::span(gathers.ks).subspan(gathers.first_row[b_tile], rows.size());
  if (cache.eviction == Eviction::kLru && gathers.streams[slab].size() <= kMaxIndex)
    return RefetchesUnderLru(rows, ks, gathers.streams[slab], cache.capacity, fetches);
  std::vector<Index> nonzeros(ks.back() + size_t{1});
  for (size_t i = 0; i < ks.size(); ++i) nonzeros[ks[i]] = rows[i].nonzeros;
  std::vector<Index> reads;
  std::ranges::copy_if(gathers.streams[slab], std::back_inserter(reads),
                       [&](Index k) { return k < nonzeros.size() && nonzeros[k] > 0; });
  const std::vector<bool> missed = MissesOf(reads, nonzeros, cache);
  std::vector<bool> fetched(nonzeros.size());
  Refetches again;
  for (size_t i = 0; i < reads.size(); ++i) {
    if (!missed[i]) continue;
    const Index length = nonzeros[reads[i]];
    if (fetched[reads[i]])
      again = {again.rows + 1, again.nonzeros + length, again.padding + fetches.PaddingOf(length)};
    fetched[reads[i]] = true;
  }
  return again;
}

}  // namespace

Gathers CountGathers(const Workload& workload, const TilingTrace& tiles, bool with_reuses,
                     bool with_order) {
  const Pattern& a = workload.a();
  const TileSet& b = tiles.b->glb.tiles;
  const Buffer<uint32_t> reads = ReadsByK(workload);

  Gathers gathers;
  gathers.effectual_rows = EffectualRows(workload, reads);
  gathers.first_row.resize(b.size() + 1);
  gathers.rows.reserve(workload.b().dense() ? Count{workload.k()} * b.grid.rows()
                                            : workload.b().nonzeros());
  const Axis& slabs = std::get<Nest>(tiles.a->cut).k;
  std::vector<Index> ks;
  ForEachRowOfB(workload.b(), *tiles.b, [&](Count tile, Index k, uint32_t nonzeros) {
    if (with_reuses) ks.push_back(k);
    if (with_order) gathers.ks.push_back(k - slabs.SpanOf(b.grid.indices()[tile]).begin);
    gathers.rows.push_back({nonzeros, reads[k]});
    gathers.first_row[tile + 1] = gathers.rows.size();
  });
  if (gathers.rows.size() < gathers.rows.capacity() / 4) gathers.rows.shrink_to_fit();
  if (!with_reuses && !with_order) return gathers;

  const SlabRows a_rows(a, slabs, std::vector(b.grid.cols(), true));
  for (Index slab = 0; with_order && slab < b.grid.cols(); ++slab) {
    const RowStream rows = a_rows.Of(slab);
    const std::span<const Index> columns = rows.Ks(0, rows.size);
    const Index first_k = slabs.SpanOf(slab).begin;
    for (Index& k : gathers.streams.emplace_back(columns.begin(), columns.end())) k -= first_k;
  }
  if (!with_reuses) return gathers;
  PerThread<std::vector<Index>> places;
  gathers.reuses.resize(b.size());
  ParallelFor(b.size(), [&](size_t tile) {
    const std::span<const Gathers::Row> rows = gathers.RowsOf(tile);
    gathers.reuses[tile] =
        ReusesOf(rows, std::span(ks).subspan(gathers.first_row[tile], rows.size()), a_rows,
                 b.grid.indices()[tile], places.Local(size_t{workload.k()}));
  });
  return gathers;
}

Refetches RefetchesOf(const Gathers& gathers, Count b_tile, Index slab, Index width,
                      const Architecture& machine) {
  const CacheSpec cache = CacheSpec::Of(machine);
  if (ReplaysReads(gathers, machine)) {
    const RowFetches fetches = RowFetches::On(machine, width);
    return gathers.refetches->Get({b_tile, cache, fetches}, [&] {
      return RefetchesInOrder(gathers, b_tile, slab, cache, fetches);
    });
  }
  const std::span<const Gathers::Reuse> reuses = gathers.reuses[b_tile];
  Refetches again;
  for (auto reuse = std::ranges::upper_bound(reuses, cache.capacity, {}, &Gathers::Reuse::distance);
       reuse != reuses.end(); ++reuse) {
    again.rows += reuse->reads;
    again.nonzeros += reuse->nonzeros;
  }
  return again;
}

}  // namespace tailors::internal::row_wise
