// The multiplies of the gang's rows are numbered, the numbers are cut into strata of equal width,
// and one is drawn from each (product/multiply_drawer.h). A drawn multiply adds that width to its
// block's steps. If it is the first to reach its output, it also adds that width to its column's
// outputs. With DRT's tiles, such a multiply in an earlier slab adds the width to the column's
// spills instead.
//
// Both sums are unbiased, but the steps come in lumps, which makes the gang seem slower than it is.
// That does no harm where the PEs only wait for DRAM to write their outputs.
#include "tailors/dataflow/inner/gangs/glance.h"

#include <algorithm>

#include "tailors/base/search.h"

namespace tailors::internal::inner {

namespace {

// The rows of tiles that a grown operand has in one slab. Each has a single tile, in order of slab.
Span GrownTilesIn(const OperandTrace& operand, Index slab) {
  const Pattern& grid = operand.pe.tiles.grid;
  const std::span<const Index> slabs = grid.Rows(0, grid.rows());
  return {static_cast<Index>(CountBelow(slabs, slab)),
          static_cast<Index>(CountBelow(slabs, slab + 1))};
}

bool Holds(const TileLocator& tiles, Index tile_row, Index row) {
  const Span rows = tiles.RowsOf({tile_row, tile_row + 1});
  return row - rows.begin < rows.size();
}

}  // namespace

Glance::Glance(const OutputCounter& counter, const TilingTrace& trace, const HeldTiles& held)
    : counter_(counter), trace_(trace), held_(held) {}

double Glance::Draw(double count, Random& random) {
  constexpr double kWorkPerMultiply = 60;  // Beside what the drawer counts.
  const Workload& workload = counter_.workload();
  const MultiplyNumbers numbering = counter_.Numbering();
  if (!drawer_) drawer_.emplace(workload, numbering, kMaxIndex);
  const Span a_rows{held_.tiles().front().row, held_.tiles().back().row + 1};
  const TileLocator a = TileLocator(workload.a(), trace_.a->cut).Among(a_rows);
  const bool grown = trace_.grown() != nullptr;
  const TileLocator b = TileLocator(workload.b(), trace_.b->cut)
                            .Among(grown ? GrownTilesIn(*trace_.b, held_.slabs().begin) : Span());
  const Span rows = a.RowsOf(a_rows);
  const Count begin = numbering.before[rows.begin];
  const Count end = numbering.before[rows.end];
  weight_ = static_cast<Count>(std::max(1.0, Ratio(end - begin, count)));
  std::vector<Count> numbers;
  for (Count stratum = begin; stratum < end; stratum += weight_) {
    if (const Count number = stratum + random.Below(weight_); number < end)
      numbers.push_back(number);
  }

  std::span<const DrawnOutput> outputs = drawer_->FirstAmong(numbers);
  multiplies_.clear();
  Index holder = 0;
  for (Index draw = 0; draw < numbers.size(); ++draw) {
    const bool makes_an_output = !outputs.empty() && outputs[0].draw == draw;
    outputs = outputs.subspan(makes_an_output ? 1 : 0);
    const DrawnOutput multiply = drawer_->MultiplyOf(draw);
    const Index a_row = a.TileRowOf(multiply.row, multiply.k);
    while (holder + 1 < held_.holders() && held_.FirstTileOf(holder).row < a_row) ++holder;
    // Where runs cut a row of A, a part of it may belong to another gang.
    if (held_.FirstTileOf(holder).row != a_row) continue;
    const Index b_row = b.TileRowOf(multiply.column, multiply.k);
    const bool is_earlier = multiply.k < held_.k().begin;
    if (grown && (multiply.k >= held_.k().end || (is_earlier && !makes_an_output) ||
                  !Holds(a, a_row, multiply.row) || !Holds(b, b_row, multiply.column)))
      continue;
    multiplies_.push_back({b_row, holder, draw % 2 == 0, makes_an_output, is_earlier});
  }
  std::ranges::stable_sort(multiplies_, {}, &Multiply::b_row);
  return static_cast<double>(drawer_->steps()) +
         kWorkPerMultiply * static_cast<double>(numbers.size());
}

std::vector<LikelyMultiplies> Glance::ByTileOfB() const {
  std::vector<LikelyMultiplies> likely;
  for (const Multiply& multiply : multiplies_) {
    const Index n1 = trace_.b->rows.parent[multiply.b_row];
    if (likely.empty() || likely.back().n1 != n1) likely.push_back({n1});
    likely.back().multiplies += static_cast<double>(weight_);
  }
  return likely;
}

std::span<const Glance::Multiply> Glance::InRowsOfB(Span rows) const {
  return {std::ranges::lower_bound(multiplies_, rows.begin, {}, &Multiply::b_row),
          std::ranges::lower_bound(multiplies_, rows.end, {}, &Multiply::b_row)};
}

void Glance::AddKeys(const Meeting& meeting, std::span<ColumnKey> keys) const {
  for (const Multiply& multiply : InRowsOfB(meeting.tile_rows()))
    keys[meeting.ColumnAt(multiply.b_row, 0)].work += multiply.is_earlier ? 0 : weight_;
}

void Glance::AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                       GangWork& work) const {
  const auto weight = static_cast<int64_t>(weight_);
  for (size_t i = 0; i < drawn.size(); ++i) {
    const Index row = meeting.columns()[drawn[i].column].row;
    GangColumn& column = work.columns[i];
    Index holding = 0;
    for (const Multiply& multiply : InRowsOfB({row, row + 1})) {
      const int64_t noise = multiply.in_first_half ? weight : -weight;
      if (multiply.is_earlier) continue;
      while (meeting.HolderOf(holding) < multiply.holder) ++holding;
      if (column.blocks == 0 || work.blocks.back().holding != holding) {
        work.blocks.push_back({holding});
        ++column.blocks;
      }

      GangBlock& block = work.blocks.back();
      block.steps += weight_;
      block.noise = GangBlock::NoiseOf(static_cast<double>(block.noise + noise));
    }
  }
}

void Glance::AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                        GangWork& work) const {
  const auto weight = static_cast<int64_t>(weight_);
  for (size_t i = 0; i < drawn.size(); ++i) {
    const Index row = meeting.columns()[drawn[i].column].row;
    GangColumn& column = work.columns[i];
    for (const Multiply& multiply : InRowsOfB({row, row + 1})) {
      if (!multiply.makes_an_output) continue;
      (multiply.is_earlier ? column.spilled : column.new_outputs) += weight_;
      // See OutputShare::noise, in which a spill counts twice.
      column.output_noise +=
          (multiply.in_first_half ? weight : -weight) * (multiply.is_earlier ? 2 : 1);
    }
  }
}

}  // namespace tailors::internal::inner
