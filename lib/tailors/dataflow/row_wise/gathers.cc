#include "tailors/dataflow/row_wise/gathers.h"

#include <numeric>

#include "tailors/base/parallel.h"
#include "tailors/dataflow/row_wise/reuse_meter.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/product/rows_of_b.h"

namespace tailors::internal::row_wise {
namespace {

// Calls visit(tile, k, nonzeros) for each nonempty row of B's tiles, in rising order of k.
template <typename Visit>
void ForEachRowOfB(const Workload& workload, const OperandTrace& b, Visit visit) {
  const Nest& nest = std::get<Nest>(b.cut);
  const Pattern& grid = b.glb.tiles.grid;
  const RowsOfB rows(workload);
  // For each n1, its first tile that is not behind k.
  std::vector<Count> tile_of(grid.offsets(), grid.offsets() + grid.rows());
  for (Index k = 0; k < workload.k(); ++k) {
    const RowsOfB::Columns row = rows.Row(k);
    const Index slab = nest.k.OuterOf(k);
    for (Count first = 0, last = 0; first < row.size; first = last) {
      const Index n1 = nest.rows.OuterOf(row[first]);
      const Count end = (Count{n1} + 1) * nest.rows.outer();
      if (row.listed == nullptr || row[row.size - 1] < end)
        last = row.listed == nullptr ? std::min(end, row.size) : row.size;
      while (last < row.size && row[last] < end) ++last;
      while (grid.indices()[tile_of[n1]] != slab) ++tile_of[n1];
      visit(tile_of[n1], k, static_cast<uint32_t>(last - first));
    }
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

// `place_of` is by k: all 0 before and after.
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

}  // namespace

Gathers CountGathers(const Workload& workload, const TilingTrace& tiles, bool with_reuses) {
  const Pattern& a = workload.a();
  const TileSet& b = tiles.b->glb.tiles;
  const Buffer<uint32_t> reads = ReadsByK(workload);

  Gathers gathers;
  gathers.effectual_rows = EffectualRows(workload, reads);
  gathers.first_row.resize(b.size() + 1);
  ForEachRowOfB(workload, *tiles.b, [&](Count tile, Index /*k*/, uint32_t /*nonzeros*/) {
    ++gathers.first_row[tile + 1];
  });
  std::partial_sum(gathers.first_row.begin(), gathers.first_row.end(), gathers.first_row.begin());
  gathers.rows.resize(gathers.first_row.back());
  std::vector<Index> ks(with_reuses ? gathers.rows.size() : 0);
  std::vector<Count> next = gathers.first_row;
  ForEachRowOfB(workload, *tiles.b, [&](Count tile, Index k, uint32_t nonzeros) {
    if (with_reuses) ks[next[tile]] = k;
    gathers.rows[next[tile]++] = {nonzeros, reads[k]};
  });
  if (!with_reuses) return gathers;

  const SlabRows a_rows(a, std::get<Nest>(tiles.a->cut).k, std::vector(b.grid.cols(), true));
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

}  // namespace tailors::internal::row_wise
