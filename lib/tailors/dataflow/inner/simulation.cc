// This file shares no counting with the model: it cuts tiles on its own, and counts only what the
// buffers' state machines take in.
#include "tailors/dataflow/inner/simulation.h"

#include <map>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "tailors/simulator/channel.h"

namespace tailors::internal::inner {
namespace {

using Tile = std::vector<Element>;
using TileRow = std::map<Count, Tile>;   // By row of tiles.
using Slabs = std::map<Count, TileRow>;  // By k slab.

// Cuts a tile into smaller ones, from its own origin.
struct Cutter {
  Shape outer;
  Shape inner;
  Count run = 0;  // If not 0: runs of this many nonzeros instead.

  // The row of tiles that `element`, at `place` in the tile being cut, belongs to.
  Count RowOf(const Element& element, Count place) const {
    return run != 0 ? place / run : element.row % outer.rows / inner.rows;
  }

  Slabs Cut(const Tile& tile) const {
    Slabs slabs;
    for (size_t i = 0; i < tile.size(); ++i) {
      slabs[run != 0 ? 0 : tile[i].k % outer.k / inner.k][RowOf(tile[i], i)].push_back(tile[i]);
    }
    return slabs;
  }
};

// One level's pair of buffers.
struct Level {
  Channel stationary;
  Channel moving;
  Moving mode;

  // Passes a moving tile by the stationary one, whose stay has begun and whose row groups end at
  // `group_ends`. Calls meet(stationary part, moving part) on what the buffers give.
  template <typename Meet>
  absl::Status Pass(const Tile& tile, const std::vector<Count>& group_ends, Meet meet) {
    Tile held;
    Tile passing;
    if (mode == Moving::kRescan) {
      TAILORS_RETURN_IF_ERROR(moving.Begin(tile));
      Count first = 0;
      for (const Count last : group_ends) {
        TAILORS_RETURN_IF_ERROR(stationary.Scan(std::exchange(first, last), last, held));
        TAILORS_RETURN_IF_ERROR(moving.Scan(0, tile.size(), passing));
        meet(held, passing);
      }
      return moving.End();
    }
    for (std::span<const Element> rest = tile; !rest.empty(); rest = rest.subspan(passing.size())) {
      const Count size = std::min<Count>(rest.size(), moving.capacity());
      TAILORS_RETURN_IF_ERROR(moving.Begin(rest.first(size)));
      TAILORS_RETURN_IF_ERROR(moving.Scan(0, size, passing));
      TAILORS_RETURN_IF_ERROR(stationary.Scan(0, group_ends.back(), held));
      meet(held, passing);
      TAILORS_RETURN_IF_ERROR(moving.End());
    }
    return absl::OkStatus();
  }
};

template <typename GroupOf>
std::vector<Count> GroupEnds(const Tile& tile, GroupOf group_of) {
  std::vector<Count> ends;
  for (size_t i = 1; i < tile.size(); ++i) {
    if (group_of(tile[i], i) != group_of(tile[i - 1], i - 1)) ends.push_back(i);
  }
  ends.push_back(tile.size());
  return ends;
}

// Collects what a buffer gave over a pass, and whether every scan of it gave the same.
struct Delivery {
  // `part` continues the tile, or starts it again once it is whole.
  void Take(const Tile& part, size_t tile_size) {
    for (const Element& element : part) {
      if (tile.size() < tile_size) tile.push_back(element);
      consistent = consistent && tile[next] == element;
      next = (next + 1) % tile_size;
    }
  }

  Tile tile;
  size_t next = 0;
  bool consistent = true;
};

class Machine {
 public:
  Machine(Extents whole, const Layout& layout, const Architecture& architecture)
      : buffers_(architecture),
        glb_{Channel(buffers_.glb_b), Channel(buffers_.glb_a), architecture.moving},
        pe_{Channel(buffers_.pe_a), Channel(buffers_.pe_b), architecture.moving},
        matches_(whole.k) {
    if (const Tiling* tiling = std::get_if<Tiling>(&layout)) {
      glb_a_ = {whole.a(), tiling->glb.a()};
      glb_b_ = {whole.b(), tiling->glb.b()};
      pe_a_ = {tiling->glb.a(), tiling->pe.a()};
      pe_b_ = {tiling->glb.b(), tiling->pe.b()};
    } else {
      const auto& [a, b] = std::get<RunTiling>(layout);
      glb_a_.run = a.glb;
      glb_b_.run = b.glb;
      pe_a_.run = a.pe;
      pe_b_.run = b.pe;
    }
  }

  absl::StatusOr<Simulation> Run(const Operand& a, const Operand& b) {
    const Slabs a_slabs = glb_a_.Cut(a);
    std::map<std::pair<Count, Count>, Tile> b_tiles;
    for (auto& [k1, row] : glb_b_.Cut(b)) {
      for (auto& [n1, tile] : row) b_tiles[{n1, k1}] = std::move(tile);
    }
    for (const auto& [place, b_tile] : b_tiles) {
      const auto a_slab = a_slabs.find(place.second);
      if (a_slab == a_slabs.end()) continue;
      TAILORS_RETURN_IF_ERROR(Stay(place.first, b_tile, a_slab->second));
    }
    Simulation result{{glb_.moving.fills(), glb_.stationary.fills(), pe_.stationary.fills(),
                       pe_.moving.fills(), spilled_, multiplies_},
                      {}};
    result.product.reserve(sums_.size());
    for (const auto& [at, value] : sums_) result.product.push_back({at.first, at.second, value});
    sums_ = {};
    std::sort(result.product.begin(), result.product.end(), [](const Output& x, const Output& y) {
      return std::pair(x.m, x.n) < std::pair(y.m, y.n);
    });
    return result;
  }

 private:
  using Block = std::array<Count, 4>;  // m1, n1, m0, n0.

  absl::Status Stay(Count n1, const Tile& b_tile, const TileRow& a_tiles) {
    const std::vector<Count> groups =
        GroupEnds(b_tile, [&](const Element& element, Count i) { return pe_b_.RowOf(element, i); });
    TAILORS_RETURN_IF_ERROR(glb_.stationary.Begin(b_tile));
    for (const auto& [m1, a_tile] : a_tiles) {
      Delivery a;
      Delivery b;
      TAILORS_RETURN_IF_ERROR(glb_.Pass(
          a_tile, groups, [&, a_size = a_tile.size()](const Tile& held, const Tile& passing) {
            b.Take(held, b_tile.size());
            a.Take(passing, a_size);
          }));
      if (!a.consistent || !b.consistent)
        return Failure("two scans of one GLB tile gave different data");
      TAILORS_RETURN_IF_ERROR(RunPair(m1, n1, pe_a_.Cut(a.tile), pe_b_.Cut(b.tile)));
    }
    return glb_.stationary.End();
  }

  absl::Status RunPair(Count m1, Count n1, const Slabs& a, const Slabs& b) {
    std::set<Block> on_chip;
    for (const auto& [k0, a_tiles] : a) {
      const auto b_slab = b.find(k0);
      if (b_slab == b.end()) continue;
      for (const auto& [m0, a_tile] : a_tiles) {
        const std::vector<Count> rows =
            GroupEnds(a_tile, [](const Element& element, Count /*i*/) { return element.row; });
        TAILORS_RETURN_IF_ERROR(pe_.stationary.Begin(a_tile));
        for (const auto& [n0, b_tile] : b_slab->second) {
          const Block block = {m1, n1, m0, n0};
          Count& held = held_[block];
          if (on_chip.insert(block).second) spilled_ += held;
          TAILORS_RETURN_IF_ERROR(pe_.Pass(
              b_tile, rows, [&](const Tile& x, const Tile& y) { held += Multiply(x, y); }));
        }
        TAILORS_RETURN_IF_ERROR(pe_.stationary.End());
      }
    }
    return absl::OkStatus();
  }

  // Returns how many outputs are new.
  Count Multiply(const Tile& a, const Tile& b) {
    const size_t before = sums_.size();
    for (const Element& x : a) matches_[x.k].push_back(x);
    for (const Element& y : b) {
      for (const Element& x : matches_[y.k]) sums_[{x.row, y.row}] += x.value * y.value;
      multiplies_ += matches_[y.k].size();
    }
    for (const Element& x : a) matches_[x.k].clear();
    return sums_.size() - before;
  }

  Buffers buffers_;
  Level glb_;
  Level pe_;
  Cutter glb_a_;
  Cutter glb_b_;
  Cutter pe_a_;
  Cutter pe_b_;
  std::vector<Tile> matches_;  // By k.
  absl::flat_hash_map<std::pair<Index, Index>, double> sums_;
  absl::flat_hash_map<Block, Count> held_;
  Count spilled_ = 0;
  Count multiplies_ = 0;
};

}  // namespace

absl::StatusOr<Simulation> Simulate(const Operand& a, const Operand& b, Extents whole,
                                    const Layout& layout, const Architecture& architecture) {
  return Machine(whole, layout, architecture).Run(a, b);
}

}  // namespace tailors::internal::inner
