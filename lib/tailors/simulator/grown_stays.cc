// Grows DRT's tiles in the plainest way, from explicit lists of micro tiles. GrowStays() cuts B
// into panels. Each panel is cut along k into tiles that fit, and for each of those, the micro
// tiles of A that meet it are cut along m.

#include "tailors/simulator/grown_stays.h"

#include <algorithm>
#include <set>

namespace tailors::internal {
namespace {

using MicroList = std::vector<const Operand*>;

Count RowsOfMicroTile(const Operand& tile, Index Element::*row) {
  std::set<Index> rows;
  for (const Element& x : tile) rows.insert(x.*row);
  return rows.size();
}

class PlainGrower {
 public:
  PlainGrower(const Operand& a, Index k, const Growth& growth)
      : a_(MicroTilesOf(a)), k_(k), growth_(growth) {}

  // The room that `tiles` take in the GLB, in the unit of their prices. B's rows are its k.
  Count CostOf(const MicroList& tiles, Index Element::*row) const {
    const MicroPrices& prices = row == &Element::k ? growth_.b_prices : growth_.a_prices;
    Count cost = 0;
    for (const Operand* tile : tiles)
      cost += prices.Of(prices.index > 0 ? prices.IndicesOf(1, RowsOfMicroTile(*tile, row)) : 0,
                        tile->size());
    return cost;
  }

  // Cuts one panel of B into stays. `by_k` has the panel's micro tiles at each k, in rising order
  // of n.
  void AddPanel(const std::map<Index, MicroList>& by_k) {
    Span k{0, 0};
    for (const MicroList& tile : Filled(by_k, &Element::k, growth_.glb_b)) {
      const auto next = by_k.upper_bound(MicroK(*tile.back()));
      const bool last = next == by_k.end();
      k = {k.end, last ? k_ : next->first * Growth::kMicroSide};
      if (CostOf(tile, &Element::k) <= growth_.glb_b) {
        AddStay(tile, k, last);
        continue;
      }
      std::map<Index, MicroList> by_n;
      for (const Operand* micro : tile) by_n[micro->front().row].assign(1, micro);
      for (const MicroList& part : Filled(by_n, &Element::k, growth_.glb_b)) AddStay(part, k, last);
    }
    ++panel_;
  }

  std::vector<SimulatedStay> Finish() && { return std::move(stays_); }

 private:
  static Index MicroK(const Operand& micro) { return micro[0].k / Growth::kMicroSide; }

  static Operand ElementsOf(const MicroList& tiles) {
    Operand all;
    for (const Operand* tile : tiles) all.insert(all.end(), tile->begin(), tile->end());
    std::ranges::sort(all, {}, [](const Element& x) { return std::pair(x.row, x.k); });
    return all;
  }

  // Packs `groups` of micro tiles, in order, into tiles. A group joins the last tile if the two fit
  // in `room` together, and otherwise begins a new tile.
  std::vector<MicroList> Filled(const std::map<Index, MicroList>& groups, Index Element::*row,
                                Count room) const {
    std::vector<MicroList> tiles;
    Count used = 0;
    for (const auto& [place, group] : groups) {
      const Count cost = CostOf(group, row);
      if (tiles.empty() || used + cost > room) {
        tiles.emplace_back();
        used = 0;
      }
      used += cost;
      tiles.back().insert(tiles.back().end(), group.begin(), group.end());
    }
    return tiles;
  }

  void AddStay(const MicroList& b, Span ks, bool last) {
    std::set<Index> live;
    for (const Operand* micro : b) live.insert(MicroK(*micro));
    std::map<Index, MicroList> by_m;
    for (const Index k : live) {
      const auto column = a_.find(k);
      if (column == a_.end()) continue;
      for (const auto& [m, micro] : column->second) by_m[m].push_back(&micro);
    }
    SimulatedStay& stay = stays_.emplace_back(SimulatedStay{panel_, last, ElementsOf(b), {}, ks});
    for (const MicroList& tile : Filled(by_m, &Element::row, growth_.glb_a))
      stay.a.push_back(ElementsOf(tile));
  }

  MicroTiles a_;
  Index k_;
  Growth growth_;
  Count panel_ = 0;
  std::vector<SimulatedStay> stays_;
};

}  // namespace

MicroTiles MicroTilesOf(const Operand& elements) {
  MicroTiles tiles;
  for (const Element& x : elements)
    tiles[x.k / Growth::kMicroSide][x.row / Growth::kMicroSide].push_back(x);
  return tiles;
}

Count BytesOfMicroTile(const Operand& tile, Index Element::*row) {
  return Growth::BytesOf(1, RowsOfMicroTile(tile, row), tile.size());
}

std::vector<SimulatedStay> GrowStays(const Operand& a, const Operand& b, Extents whole,
                                     const Growth& growth) {
  const MicroTiles b_tiles = MicroTilesOf(b);
  std::vector<MicroList> columns(CeilDiv(whole.n, Growth::kMicroSide));
  for (const auto& [k, row] : b_tiles) {
    for (const auto& [n, micro] : row) columns[n].push_back(&micro);
  }
  PlainGrower grower(a, whole.k, growth);
  for (size_t next = 0; next < columns.size();) {
    std::map<Index, MicroList> by_k;
    Count used = 0;
    for (size_t width = 0; next < columns.size(); ++width, ++next) {
      used += grower.CostOf(columns[next], &Element::k);
      if (width >= Growth::kPanelMicroTiles && used > growth.glb_b) break;
      for (const Operand* micro : columns[next])
        by_k[micro->front().k / Growth::kMicroSide].push_back(micro);
    }
    grower.AddPanel(by_k);
  }
  return std::move(grower).Finish();
}

}  // namespace tailors::internal
