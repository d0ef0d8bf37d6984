// The count simulator: a check of the model's traffic and spills.
//
// It walks the loop nest with real values, moves every nonzero through the state machines of the
// GLB's and the PEs' buffers, and multiplies what they deliver. It shares no counting with the
// model: it cuts its own tiles, and its fills are only what those state machines take in.
#include "tailors/dataflow/inner/check/count_simulator.h"

#include <set>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "tailors/base/job.h"
#include "tailors/dataflow/inner/check/simulated_pes.h"
#include "tailors/model/keep_policy.h"
#include "tailors/simulator/served_tile.h"

namespace tailors::internal::inner {
namespace {

using Served = SimulatedPes::Served;

// Rebuilds a tile from what a buffer delivers, and checks that every scan delivers the same.
struct Delivery {
  // `part` continues the current scan, or begins the next if that scan is complete.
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

Served FromCopy(const StoredTile& tile) { return {tile, Channel::ParentWith(tile.elements)}; }

Served FromBuffer(const StoredTile& tile, ServedTile& buffer) {
  return {tile, [&buffer](Count index) { return buffer.Read(index); }};
}

// Serves a tile from a copy, and counts in `reads` how often each nonzero is read.
Served Counting(const StoredTile& tile, std::vector<Count>& reads) {
  reads.resize(tile.elements.size());
  return {tile, [&](Count index) -> absl::StatusOr<Element> {
            ++reads[index];
            return tile.elements[index];
          }};
}

class Machine {
 public:
  Machine(Extents whole, const Cutters& cutters, const Architecture& architecture)
      : architecture_(architecture),
        buffers_(architecture),
        independent_glb_{Channel(buffers_.glb_b), Channel(buffers_.glb_a), architecture.moving},
        served_a_(buffers_.glb_a),
        served_b_(buffers_.glb_b),
        pes_(architecture),
        cutters_(cutters),
        matches_(whole.k) {}

  absl::StatusOr<Simulation> Run(const Operand& a, const Operand& b) {
    const bool coupled = architecture_.levels == Levels::kCoupled;
    const GlbTiles tiles = cutters_.CutForTheGlb(a, b);
    Count panel = 0;
    for (const auto& [n1, k1, b_tile, k] : tiles.stays) {
      if (std::exchange(panel, n1) != n1) reached_.clear();
      TAILORS_RETURN_IF_ERROR(coupled ? CoupledStay(n1, StoredB(b_tile), tiles.a.at(k1))
                                      : IndependentStay(n1, b_tile, tiles.a.at(k1)));
    }
    Simulation result{{coupled ? served_a_.fills() : independent_glb_.moving.fills(),
                       coupled ? served_b_.fills() : independent_glb_.stationary.fills(),
                       pes_.fills_of_a(), pes_.fills_of_b(), spilled_, multiplies_},
                      {}};
    if (!architecture_.skip_empty) {
      for (const auto& [k1, passes] : cutters_.PassesInVain(tiles)) {
        for (const auto& [m1, tile] : tiles.a.at(k1)) result.counts.dram_a += passes * tile.size();
      }
    }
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

  // The partial outputs of one row of blocks, within one pair of GLB tiles.
  struct OpenRow {
    Count slab = 0;  // The last PE slab in which the row had a stay.
    absl::flat_hash_set<std::pair<Index, Index>> outputs;
  };

  StoredTile StoredA(const Tile& tile) const {
    return {cutters_.pe_a.Cut(tile), StoredTile::Order::kByRow};
  }
  StoredTile StoredB(const Tile& tile) const {
    return {cutters_.pe_b.Cut(tile), StoredTile::Order::kBySlab};
  }

  // One stay of B under levels=coupled. The PEs read through the GLB's buffers, so a bumped nonzero
  // is fetched from DRAM whenever they read it.
  absl::Status CoupledStay(Count n1, const StoredTile& b, const TileRow& a_tiles) {
    std::vector<Count> b_reads;
    if (RanksByReads(served_b_, b)) {
      for (const auto& [m1, a_tile] : a_tiles)
        TAILORS_RETURN_IF_ERROR(Rehearse(FromCopy(StoredA(a_tile)), Counting(b, b_reads)));
    }
    TAILORS_RETURN_IF_ERROR(
        served_b_.Begin(b.elements, KeepPolicyOf(architecture_), PartsOf(b, b_reads)));
    for (const auto& [m1, a_tile] : a_tiles) {
      const StoredTile a = StoredA(a_tile);
      std::vector<Count> a_reads;
      if (RanksByReads(served_a_, a))
        TAILORS_RETURN_IF_ERROR(Rehearse(Counting(a, a_reads), FromCopy(b)));
      TAILORS_RETURN_IF_ERROR(
          served_a_.Begin(a.elements, KeepPolicyOf(architecture_), PartsOf(a, a_reads)));
      TAILORS_RETURN_IF_ERROR(RunPair(m1, n1, FromBuffer(a, served_a_), FromBuffer(b, served_b_)));
      TAILORS_RETURN_IF_ERROR(served_a_.End());
    }
    return served_b_.End();
  }

  // What the keep policy is shown of `tile`: a KeepPart for each nonzero, grouped by PE tile. It is
  // empty if the `reads` were not counted.
  static std::vector<KeepPart> PartsOf(const StoredTile& tile, std::span<const Count> reads) {
    std::vector<KeepPart> parts(reads.size());
    if (reads.empty()) return parts;
    for (const auto& [slab, by_row] : tile.slabs) {
      for (const auto& [row, range] : by_row) {
        for (Count i = range.first; i < range.first + range.size; ++i)
          parts[i] = {1, reads[i], static_cast<Index>(range.first)};
      }
    }
    return parts;
  }

  bool RanksByReads(const ServedTile& buffer, const StoredTile& tile) const {
    return !KeepPolicyOf(architecture_).KeepsTheFront() && buffer.Overbooks(tile.elements.size());
  }

  // A dry run of a pair of GLB tiles, on spare PEs and with no product. It shows how often each
  // nonzero will be read, for a keep policy that needs to know.
  absl::Status Rehearse(const Served& a, const Served& b) const {
    return SimulatedPes(architecture_).RunPair(a, b, [](Count, Count, const Tile&, const Tile&) {});
  }

  // One stay of B under levels=independent. The GLB runs its own loops, and the PEs then fill from
  // a copy of all that passed through it.
  absl::Status IndependentStay(Count n1, const Tile& b_tile, const TileRow& a_tiles) {
    const std::vector<Count> rows = cutters_.pe_b.RowsOf(b_tile);
    const std::vector<Count> groups =
        GroupEnds(b_tile, [&](const Element& /*element*/, Count i) { return rows[i]; });
    TAILORS_RETURN_IF_ERROR(independent_glb_.stationary.Begin(b_tile));
    for (const auto& entry : a_tiles) {
      const Tile& a_tile = entry.second;
      Delivery a;
      Delivery b;
      TAILORS_RETURN_IF_ERROR(independent_glb_.Pass(a_tile.size(), Channel::ParentWith(a_tile),
                                                    groups,
                                                    [&](const Tile& held, const Tile& passing) {
                                                      b.Take(held, b_tile.size());
                                                      a.Take(passing, a_tile.size());
                                                    }));
      if (!a.consistent || !b.consistent)
        return Failure("two scans of one GLB tile gave different data");
      TAILORS_RETURN_IF_ERROR(
          RunPair(entry.first, n1, FromCopy(StoredA(a.tile)), FromCopy(StoredB(b.tile))));
    }
    return independent_glb_.stationary.End();
  }

  // Multiplies one pair of GLB tiles. It counts two kinds of spill: what a block holds from earlier
  // GLB slabs, and what a row of blocks has open beyond its share of the room.
  absl::Status RunPair(Count m1, Count n1, const Served& a, const Served& b) {
    absl::flat_hash_set<std::pair<Count, Count>> on_chip;
    std::map<Count, OpenRow> open;
    if (cutters_.growth) spilled_ += HeldInGrownBlocks(a.tile, b.tile);
    return pes_.RunPair(a, b, [&](Count m0, Count n0, const Tile& x, const Tile& y) {
      OpenRow* const row = cutters_.strips ? nullptr : &open[m0];
      const Count slab = cutters_.pe_a.SlabOf(x[0]);
      if (row != nullptr && std::exchange(row->slab, slab) != slab)
        spilled_ +=
            row->outputs.size() - std::min<Count>(row->outputs.size(), cutters_.outputs_per_row);
      Count& held = held_[Block{m1, n1, m0, n0}];
      if (!cutters_.growth && on_chip.emplace(m0, n0).second) spilled_ += held;
      held += Multiply(x, y, row);
    });
  }

  // The partial outputs in the blocks of a pair of grown tiles. Those blocks differ from one range
  // of K to the next, so the outputs are looked up by their coordinates.
  Count HeldInGrownBlocks(const StoredTile& a, const StoredTile& b) const {
    const auto rows_of = [](const StoredTile& tile, StoredTile::Range range) {
      return std::pair(tile.elements[range.first].row,
                       tile.elements[range.first + range.size - 1].row);
    };
    Count held = 0;
    for (const auto& [m0, a_range] : a.slabs.at(0)) {
      const auto [first_m, last_m] = rows_of(a, a_range);
      for (auto row = reached_.lower_bound(first_m); row != reached_.end() && row->first <= last_m;
           ++row) {
        for (const auto& [n0, b_range] : b.slabs.at(0)) {
          const auto [first_n, last_n] = rows_of(b, b_range);
          held += static_cast<Count>(
              std::distance(row->second.lower_bound(first_n), row->second.upper_bound(last_n)));
        }
      }
    }
    return held;
  }

  // Adds the product of two parts of PE tiles to `sums_`, and returns how many outputs are new.
  Count Multiply(const Tile& a, const Tile& b, OpenRow* open) {
    const size_t before = sums_.size();
    for (const Element& x : a) matches_[x.k].push_back(x);
    for (const Element& y : b) {
      StopIfAsked();
      for (const Element& x : matches_[y.k]) {
        sums_[{x.row, y.row}] += x.value * y.value;
        if (cutters_.growth) reached_[x.row].insert(y.row);
        if (open != nullptr) open->outputs.emplace(x.row, y.row);
      }
      multiplies_ += matches_[y.k].size();
    }
    for (const Element& x : a) matches_[x.k].clear();
    return sums_.size() - before;
  }

  const Architecture& architecture_;
  Buffers buffers_;
  Level independent_glb_;
  ServedTile served_a_;  // The GLB, with coupled levels.
  ServedTile served_b_;
  SimulatedPes pes_;
  Cutters cutters_;
  std::vector<Tile> matches_;  // For Multiply(): A's nonzeros, by k.
  absl::flat_hash_map<std::pair<Index, Index>, double> sums_;
  absl::flat_hash_map<Block, Count> held_;  // The outputs that each block has so far.
  // For grown tiles, the panel's outputs so far, by row.
  std::map<Index, std::set<Index>> reached_;
  Count spilled_ = 0;
  Count multiplies_ = 0;
};

}  // namespace

absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                          const Layout& layout, const Architecture& architecture) {
  return Machine(whole, Cutters(a, b, whole, layout, architecture), architecture).Run(a, b);
}

}  // namespace tailors::internal::inner
