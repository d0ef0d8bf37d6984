// Counts the spills of DRT's grown tiles.
//
// Grown tiles lie on no grid: each stay of B has its own range of K, and its own PE tiles. So the
// spills are found one row of Z at a time. The row is multiplied out in order of k, which gives the
// first k that reaches each output. An output then spills once for each later stay that has a block
// covering it. Sets of outputs are bitmaps, with a 32-bit word for each micro tile. If the product
// is too large to count in full, a sample of its rows or of its outputs is used.
#include "tailors/dataflow/inner/grown_spills.h"

#include <array>

#include "tailors/base/bits.h"
#include "tailors/product/spills/spills.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::inner {
namespace {

// The rows and columns that the blocks of each stay cover, panel by panel. Stays that begin at
// k = 0 are left out, since they have nothing to read back. A panel that has later stays was never
// widened, so it is at most Growth::kPanelMicroTiles micro tiles wide.
class LaterBlocks {
 public:
  // A bitmap of a panel's columns. PlaceOf() gives the word of each micro tile.
  using Columns = std::array<uint32_t, Growth::kPanelMicroTiles>;

  struct Stay {
    bool HasRow(Index m) const {
      const auto after = std::ranges::upper_bound(rows, m, {}, &Span::begin);
      return after != rows.begin() && m < after[-1].end;
    }

    Index first_k = 0;
    std::span<const Span> rows;  // The rows of each of A's PE tiles, in rising order.
    Columns columns{};           // The columns that B's PE tiles cover.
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
      if (grown.k.begin == 0 || rows.empty() || columns.empty()) continue;
      if (std::exchange(panel, grown.panel) != grown.panel) panels_.emplace_back();
      Add({grown.k.begin, rows}, columns);
    }
  }

  static constexpr Index kNone = kMaxIndex;

  // The word of `Columns` for a column of micro tiles. A panel's micro tiles are consecutive, so no
  // two of them get the same word.
  static size_t PlaceOf(Index micro_column) { return micro_column % Growth::kPanelMicroTiles; }

  std::span<const Panel> panels() const { return panels_; }
  Index PanelOf(Index micro_column) const { return panel_of_[micro_column]; }
  Count rows() const { return rows_; }
  // Only outputs in these columns can spill, and only if a k below this one reaches them.
  Span columns() const { return columns_; }
  Index end_of_k() const { return end_of_k_; }

  // How often one output spills. Adds the cost to `steps`.
  Count SpillsOf(const DrawnOutput& output, Count& steps) const {
    constexpr Count kStepsPerStay = 10;
    const Index micro_column = output.column / Growth::kMicroSide;
    if (PanelOf(micro_column) == kNone) return 0;
    const std::vector<Stay>& stays = panels_[PanelOf(micro_column)].stays;
    Count spills = 0;
    for (auto stay = stays.rbegin(); stay != stays.rend() && stay->first_k > output.k; ++stay) {
      const uint32_t covered =
          stay->columns[PlaceOf(micro_column)] >> (output.column % Growth::kMicroSide) & 1;
      spills += covered != 0 && stay->HasRow(output.row) ? 1U : 0U;
      steps += kStepsPerStay;
    }
    return spills;
  }

 private:
  void Add(Stay stay, std::span<const Span> columns) {
    for (const Span tile : columns) {
      for (Index n = tile.begin; n < tile.end; ++n) {
        stay.columns[PlaceOf(n / Growth::kMicroSide)] |= uint32_t{1} << (n % Growth::kMicroSide);
        panel_of_[n / Growth::kMicroSide] = static_cast<Index>(panels_.size() - 1);
      }
    }
    for (const Span tile : stay.rows) rows_ += tile.size();
    columns_ = {std::min(columns_.begin, columns.front().begin),
                std::max(columns_.end, columns.back().end)};
    end_of_k_ = std::max(end_of_k_, stay.first_k);
    panels_.back().stays.push_back(stay);
  }

  Span columns_{kMaxIndex, 0};
  Index end_of_k_ = 0;
  std::vector<Panel> panels_;
  std::vector<Index> panel_of_;  // For each column of micro tiles, its panel or kNone.
  Count rows_ = 0;               // The rows of A's PE tiles, summed over the stays.
};

// Counts the spills of one row of Z at a time. Each thread needs its own.
class GrownRowSpills {
 public:
  GrownRowSpills(const OutputCounter& counter, const LaterBlocks& blocks)
      : workload_(counter.workload()),
        blocks_(blocks),
        words_(counter.Words()),
        bitmap_(words_.word_count),
        reached_(blocks.panels().size()) {}

  Count Of(Index m) {
    const Span words{blocks_.columns().begin / 64, (blocks_.columns().end - 1) / 64 + 1};
    const std::span<const Index> ks = RowWithin(workload_.a(), m, {0, blocks_.end_of_k()});
    words_.Prefetch(ks);
    for (const Index k : ks) {
      words_.ForEachWordIn(k, words, [&](Index word, uint64_t bits) {
        const uint64_t held = std::exchange(bitmap_[word], bitmap_[word] | bits);
        if ((bits & ~held) == 0) return;
        if (held == 0) touched_words_.push_back(word);
        Note(k, 2 * word, static_cast<uint32_t>(bits & ~held));
        Note(k, 2 * word + 1, static_cast<uint32_t>((bits & ~held) >> 32));
      });
    }
    for (const Index word : touched_words_) bitmap_[word] = 0;
    touched_words_.clear();
    Count spilled = 0;
    for (const Index panel : touched_) {
      spilled += InPanel(m, blocks_.panels()[panel].stays, reached_[panel]);
      reached_[panel].clear();
    }
    touched_.clear();
    return spilled;
  }

 private:
  // Outputs in one micro tile, and the k that first reaches them.
  struct Reached {
    Index k = 0;
    uint32_t place = 0;
    uint32_t bits = 0;
  };

  // Records that `k` is the first to reach the outputs `bits`, if a later stay could read them
  // back.
  void Note(Index k, Index micro_column, uint32_t bits) {
    const Index panel = bits == 0 ? LaterBlocks::kNone : blocks_.PanelOf(micro_column);
    if (panel == LaterBlocks::kNone || k >= blocks_.panels()[panel].stays.back().first_k) return;
    if (reached_[panel].empty()) touched_.push_back(panel);
    reached_[panel].push_back({k, static_cast<uint32_t>(LaterBlocks::PlaceOf(micro_column)), bits});
  }

  // The spills of row `m` in one panel. `list` has the row's outputs there, in rising order of k.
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
  const WordRows& words_;
  std::vector<uint64_t> bitmap_;  // The row of Z so far.
  std::vector<Index> touched_words_;
  std::vector<std::vector<Reached>> reached_;  // By panel.
  std::vector<Index> touched_;                 // The panels whose list in `reached_` is not empty.
  LaterBlocks::Columns held_{};                // The outputs reached before the current stay.
  std::vector<uint32_t> places_;               // The words of `held_` that are not 0.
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
    return Estimate::Exact(SumOverRows(workload.a(), [&](Span span) {
                             RowCounts sum;
                             for (Index m = span.begin; m < span.end; ++m)
                               sum.spilled += rows.Local(counter, blocks).Of(m);
                             return sum;
                           }).spilled);
  }
  // What GrownRowSpills costs for a row, and for each of its union steps.
  constexpr double kStepsPerRow = 1000;
  constexpr double kStepsPerWord = 8;
  const double share_read =
      Ratio(workload.b().Offset(blocks.columns().end) - workload.b().Offset(blocks.columns().begin),
            workload.b_nonzeros());
  return counter
      .SumOverOutputs(
          {.weigh =
               [&](std::span<const DrawnOutput> outputs, std::span<double> spills) {
                 Count steps = 0;
                 for (size_t i = 0; i < outputs.size(); ++i)
                   spills[i] = static_cast<double>(blocks.SpillsOf(outputs[i], steps));
                 return steps;
               },
           .measure_row =
               [&](Index m, Random /*random*/) {
                 return RowSampler::Measure{static_cast<double>(rows.Local(counter, blocks).Of(m))};
               },
           .factor = [](Index /*row*/) { return Count{1}; },
           .price = {kStepsPerRow, kStepsPerWord * share_read * counter.StepsPerMultiply()}},
          PrecisionOfSpills(workload, options), options.seed)
      .value_or(Estimate());
}

}  // namespace tailors::internal::inner
