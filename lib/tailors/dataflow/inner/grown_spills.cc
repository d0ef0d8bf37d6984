#include "tailors/dataflow/inner/grown_spills.h"

#include <array>
#include <bit>

#include "tailors/base/bits.h"
#include "tailors/product/row_reach.h"
#include "tailors/product/spills/spills.h"

namespace tailors::internal::inner {
namespace {

// The blocks of the stays that can read anything back: those that do not begin at k = 0. A panel
// that has any kept its first width.
class LaterBlocks {
 public:
  using Columns = std::array<uint32_t, Growth::kPanelMicroTiles>;  // A bit for each of a panel's.

  struct Stay {
    bool HasRow(Index m) const {
      const auto after = std::ranges::upper_bound(rows, m, {}, &Span::begin);
      return after != rows.begin() && m < after[-1].end;
    }

    Index first_k = 0;
    std::span<const Span> rows;
    Columns columns{};
  };

  struct Panel {
    std::vector<Stay> stays;
  };

  LaterBlocks(const TilingTrace& tiles, Index n)
      : panel_of_(CeilDiv(n, Growth::kMicroSide), kNone) {
    const Grown& a = *tiles.grown();
    const auto& b = std::get<Grown>(tiles.b->cut);
    Count a_place = 0;
    Count b_place = 0;
    Index panel = kNone;
    for (size_t slab = 0; slab < a.stays->size(); ++slab) {
      const GrownStay& grown = (*a.stays)[slab];
      const auto rows = std::span(a.rows).subspan(a_place, tiles.a->pe.slabs[slab].tiles);
      const auto columns = std::span(b.rows).subspan(b_place, tiles.b->pe.slabs[slab].tiles);
      a_place += rows.size();
      b_place += columns.size();
      if (grown.k.begin == 0 || rows.empty()) continue;
      if (std::exchange(panel, grown.panel) != grown.panel) panels_.emplace_back();
      Add({grown.k.begin, rows}, columns);
    }
  }

  static constexpr Index kNone = kMaxIndex;

  // A panel's micro tiles are consecutive, so they differ in this.
  static size_t PlaceOf(Index micro_column) { return micro_column % Growth::kPanelMicroTiles; }

  std::span<const Panel> panels() const { return panels_; }
  Index PanelOf(Index micro_column) const { return panel_of_[micro_column]; }
  Count rows() const { return rows_; }

 private:
  void Add(Stay stay, std::span<const Span> columns) {
    for (const Span tile : columns) {
      for (Index n = tile.begin; n < tile.end; ++n) {
        stay.columns[PlaceOf(n / Growth::kMicroSide)] |= uint32_t{1} << (n % Growth::kMicroSide);
        panel_of_[n / Growth::kMicroSide] = static_cast<Index>(panels_.size() - 1);
      }
    }
    for (const Span tile : stay.rows) rows_ += tile.size();
    panels_.back().stays.push_back(stay);
  }

  std::vector<Panel> panels_;
  std::vector<Index> panel_of_;
  Count rows_ = 0;
};

// Counts the spills of one row of Z at a time. Each thread needs its own.
class GrownRowSpills {
 public:
  GrownRowSpills(const OutputCounter& counter, const LaterBlocks& blocks)
      : workload_(counter.workload()),
        blocks_(blocks),
        reach_(counter),
        reached_(blocks.panels().size()) {}

  RowCounts Of(Index m) {
    RowCounts counts;
    for (const Index& k : workload_.a().Row(m)) {
      reach_.AddWords({&k, 1}, {0, workload_.n()}, [&](Index word, uint64_t bits) {
        counts.nonzeros += CountBits(bits);
        Note(k, 2 * word, static_cast<uint32_t>(bits));
        Note(k, 2 * word + 1, static_cast<uint32_t>(bits >> 32));
      });
    }
    reach_.Clear();
    for (const Index panel : touched_) {
      counts.spilled += InPanel(m, blocks_.panels()[panel].stays, reached_[panel]);
      reached_[panel].clear();
    }
    touched_.clear();
    return counts;
  }

 private:
  // Outputs in one micro tile, and the k that first reaches them.
  struct Reached {
    Index k = 0;
    uint32_t place = 0;
    uint32_t bits = 0;
  };

  void Note(Index k, Index micro_column, uint32_t bits) {
    const Index panel = bits == 0 ? LaterBlocks::kNone : blocks_.PanelOf(micro_column);
    if (panel == LaterBlocks::kNone || k >= blocks_.panels()[panel].stays.back().first_k) return;
    if (reached_[panel].empty()) touched_.push_back(panel);
    reached_[panel].push_back({k, static_cast<uint32_t>(LaterBlocks::PlaceOf(micro_column)), bits});
  }

  Count InPanel(Index m, std::span<const LaterBlocks::Stay> stays, std::span<const Reached> list) {
    Count spilled = 0;
    auto next = list.begin();
    for (auto stay = std::ranges::upper_bound(stays, next->k, {}, &LaterBlocks::Stay::first_k);
         stay != stays.end(); ++stay) {
      if (!stay->HasRow(m)) continue;
      for (; next != list.end() && next->k < stay->first_k; ++next) {
        if (held_[next->place] == 0) places_.push_back(next->place);
        held_[next->place] |= next->bits;
      }
      for (const uint32_t place : places_)
        spilled += CountBits(held_[place] & stay->columns[place]);
    }
    for (const uint32_t place : places_) held_[place] = 0;
    places_.clear();
    return spilled;
  }

  const Workload& workload_;
  const LaterBlocks& blocks_;
  RowReach reach_;
  std::vector<std::vector<Reached>> reached_;  // By panel.
  std::vector<Index> touched_;
  LaterBlocks::Columns held_{};
  std::vector<uint32_t> places_;
};

// With a dense B, a row of A makes a full row of Z at its first nonzero.
Count GrownDenseSpills(const Pattern& a, const LaterBlocks& blocks) {
  Wide spilled = 0;
  for (const LaterBlocks::Panel& panel : blocks.panels()) {
    for (const LaterBlocks::Stay& stay : panel.stays) {
      Count width = 0;
      for (const uint32_t bits : stay.columns) width += CountBits(bits);
      for (const Span tile : stay.rows) {
        for (Index m = tile.begin; m < tile.end; ++m)
          spilled += !a.Row(m).empty() && a.Row(m)[0] < stay.first_k ? width : 0;
      }
    }
  }
  return Saturated(spilled);
}

}  // namespace

Estimate CountGrownSpills(const OutputCounter& counter, const TilingTrace& tiles,
                          const CountOptions& options) {
  const Workload& workload = counter.workload();
  const LaterBlocks blocks(tiles, workload.n());
  if (blocks.panels().empty()) return Estimate::Exact(0);
  if (workload.b().dense()) return Estimate::Exact(GrownDenseSpills(workload.a(), blocks));
  const WordRows& words = counter.Words();
  PerThread<GrownRowSpills> rows;
  if (counter.CountsExactly(
          options, [&]() -> const WordRows& { return words; }, blocks.rows())) {
    const RowCounts all = SumOverRows(workload.a(), [&](Span span) {
      RowCounts sum;
      for (Index m = span.begin; m < span.end; ++m) {
        const RowCounts row = rows.Local(counter, blocks).Of(m);
        sum = {sum.nonzeros + row.nonzeros, sum.spilled + row.spilled};
      }
      return sum;
    });
    counter.RememberNonzeros(all.nonzeros);
    return Estimate::Exact(all.spilled);
  }
  return counter.Sampler().Total(
      [&](Index m, Random /*random*/) {
        return RowSampler::Measure{static_cast<double>(rows.Local(counter, blocks).Of(m).spilled)};
      },
      [](Index /*row*/) { return Count{1}; }, PrecisionOfSpills(workload, options), options.seed);
}

}  // namespace tailors::internal::inner
