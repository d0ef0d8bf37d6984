// Lists the gangs of A.
//
// One pass over the PE tiles in row-major order assigns each tile to its band. With strips, each
// band is a gang. With single tiles, the tiles are then sorted by band and slab, and each band is
// cut into gangs of whole slabs.
#include "tailors/dataflow/inner/gangs/gang_list.h"

#include <functional>

#include "tailors/base/counting_sort.h"
#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

struct BandTile {
  Index band = 0;
  Index slab = 0;
  Load load;
};

// A stable sort by a field whose values are below `count`.
template <typename Field>
void SortBy(Field BandTile::*field, size_t count, Buffer<BandTile>& tiles) {
  if (std::ranges::is_sorted(tiles, {}, field)) return;
  constexpr size_t kValuesPerTile = 32;
  if (count > kValuesPerTile * tiles.size())
    return static_cast<void>(std::ranges::stable_sort(tiles, {}, field));
  Buffer<BandTile> sorted;
  CountingSort(tiles, count, std::mem_fn(field), sorted);
  tiles = std::move(sorted);
}

// Cuts each band into gangs of whole slabs, with at most `most_tiles` tiles in a gang. Calls
// add(slab, load, gang) for each tile.
template <typename Add>
std::vector<Gang> CutBands(const std::vector<Gang>& bands, Buffer<BandTile> tiles, Index slabs,
                           Count most_tiles, Add add) {
  SortBy(&BandTile::slab, slabs, tiles);
  SortBy(&BandTile::band, bands.size(), tiles);
  std::vector<Gang> gangs;
  Count held = 0;
  for (auto first = tiles.begin(); first != tiles.end();) {
    const auto last = std::find_if(first, tiles.end(), [&](const BandTile& tile) {
      return tile.band != first->band || tile.slab != first->slab;
    });
    held += static_cast<Count>(last - first);
    if (first == tiles.begin() || first[-1].band != first->band || held > most_tiles) {
      held = static_cast<Count>(last - first);
      gangs.push_back(bands[first->band]);
      gangs.back().slabs.begin = first->slab;
    }
    gangs.back().slabs.end = first->slab + 1;
    for (; first != last; ++first) add(first->slab, first->load, gangs.back());
  }
  return gangs;
}

// Sets `gangs_in_tile` of each gang. The gangs of one row of GLB tiles must be consecutive.
void CountGangsInTiles(const OperandTrace& a, std::vector<Gang>& gangs) {
  const auto same_row = [&](const Gang& x, const Gang& y) {
    return a.rows.parent[x.rows.begin] == a.rows.parent[y.rows.begin];
  };
  ZeroedTable<Count> by_slab(a.slabs.parents());
  for (auto first = gangs.begin(); first != gangs.end();) {
    auto last = first;
    for (; last != gangs.end() && same_row(*first, *last); ++last) ++by_slab[last->k1];
    for (Gang& gang : std::span(first, last)) gang.gangs_in_tile = by_slab[gang.k1];
    for (; first != last; ++first) by_slab[first->k1] = 0;
  }
}

}  // namespace

GangKind Narrowest(const TilingTrace& trace, GangKind kind) {
  if (const Nest* const nest = std::get_if<Nest>(&trace.a->cut))
    kind.band_rows = std::min<Count>(kind.band_rows, std::max<Count>(1, nest->rows.per_outer()));
  if (kind.strips) kind.most_holdings = kind.band_rows;
  return kind;
}

GangKind KindOf(const TilingTrace& trace, const Architecture& architecture) {
  const StripSizes sizes{SplitsK(trace), trace.a->glb.fullest_strip, trace.b->glb.fullest_strip,
                         trace.tiling.pe.n, CeilDiv(trace.tiling.glb.k, trace.tiling.pe.k)};
  return Narrowest(trace, {HoldsStrips(sizes, architecture),
                           architecture.intersection == Intersection::kSkipAhead,
                           BandRows(architecture), GangTiles(architecture)});
}

std::vector<Span> BatchesOfRows(const OperandTrace& a, Count tiles) {
  const Pattern& grid = a.pe.tiles.grid;
  std::vector<Span> batches;
  for (Index row = 0; row < grid.rows(); ++row) {
    const bool begins = row == 0 || (a.rows.parent[row] != a.rows.parent[row - 1] &&
                                     grid.Offset(row) - grid.Offset(batches.back().begin) >= tiles);
    if (begins) batches.push_back({row, row});
    ++batches.back().end;
  }
  return batches;
}

std::vector<Gang> ListGangs(const Workload& workload, const TilingTrace& trace,
                            const GangKind& kind, Span rows) {
  const OperandTrace& a = *trace.a;
  const Pattern& grid = a.pe.tiles.grid;
  if (rows.begin >= grid.rows()) return {};
  const PeLoads loads = TileFinder(workload.a(), a).LoadsOfRows(rows);
  const auto add = [&](Index slab, Load load, Gang& gang) {
    const Slab& b = trace.b->pe.slabs[slab];
    // A grid's slabs are all of one width, which can be left out. Those of grown tiles differ.
    const size_t width = trace.grown() != nullptr ? (*trace.grown()->stays)[slab].live.size() : 1;
    gang.nonzeros += load.occupancy;
    gang.fullest = std::max<Count>(gang.fullest, load.occupancy);
    const double occupancy = load.occupancy;
    gang.likely_tails += occupancy * occupancy * occupancy * static_cast<double>(b.tiles);
    gang.likely_steps +=
        kind.skip_ahead ? static_cast<double>(load.fibers - 1) * static_cast<double>(b.row_groups)
                        : occupancy * Ratio(b.nonzeros, width);
  };

  // For each GLB slab, the nonzeros passed so far in its current GLB tile.
  struct Stored {
    Index glb_row = 0;
    Count nonzeros = 0;
  };
  ZeroedTable<Stored> stored(a.slabs.parents());
  const Nest* const nest = std::get_if<Nest>(&a.cut);
  const auto slabs_of = [&](Index k1) {
    if (nest == nullptr) return Span{k1, k1 + 1};
    return Span{k1 * nest->k.per_outer(),
                std::min((k1 + 1) * nest->k.per_outer(), a.slabs.tiles())};
  };
  std::vector<Gang> gangs;
  const Index last = std::min(rows.end, grid.rows()) - 1;
  const Count tiles = grid.Offset(last + 1) - grid.Offset(rows.begin);
  const Count glb_rows = a.rows.parent[last] + 1 - a.rows.parent[rows.begin];
  gangs.reserve(std::min(tiles, glb_rows * stored.size()));
  Buffer<BandTile> listed;
  listed.reserve(kind.strips ? 0 : tiles);
  ForEachTileInBand(
      a, kind.band_rows,
      [&](Index row, Count place, Count band) {
        const Index slab = grid.indices()[place];
        const Index k1 = a.slabs.parent[slab];
        if (band == gangs.size()) {
          if (stored[k1].glb_row != a.rows.parent[row]) stored[k1] = {a.rows.parent[row], 0};
          gangs.push_back({k1, {row, row}, slabs_of(k1), stored[k1].nonzeros});
        }
        gangs[band].rows.end = row + 1;
        stored[k1].nonzeros += loads[place].occupancy;
        if (kind.strips) {
          add(slab, loads[place], gangs[band]);
        } else {
          listed.push_back({static_cast<Index>(band), slab, loads[place]});
        }
      },
      rows);
  if (!kind.strips)
    gangs = CutBands(gangs, std::move(listed), a.slabs.tiles(), kind.most_holdings, add);
  CountGangsInTiles(a, gangs);
  return gangs;
}

}  // namespace tailors::internal::inner
