// Each value of k has a mask, with a bit for each tile of B in which it is live. For one row of A's
// micro tiles at a time, the masks of its nonzeros are looked up, and each bit is counted over
// them. That gives the row's size for every tile of B at once. Its 32 rows are only taken one by
// one for those tiles of B whose PE tile of A fills up there.
#include "tailors/tiling/grown_together.h"

#include <array>
#include <bit>

#include "tailors/base/bit_counts.h"
#include "tailors/base/job.h"

namespace tailors::internal {
namespace {

// One row of A's micro tiles, as the tiles of B see it.
class MicroRow {
 public:
  MicroRow(const Pattern& a, MicroPrices prices, std::span<const GrownStay> stays)
      : a_(a), prices_(prices), columns_(CeilDiv(a.cols(), Growth::kMicroSide)) {
    for (size_t stay = 0; stay < stays.size(); ++stay) {
      for (const Index micro : stays[stay].live) columns_[micro].live |= uint64_t{1} << stay;
    }
  }

  // Moves to another row of micro tiles. Returns the mask of the tiles of B that it meets.
  uint64_t Measure(Index micro, MicroCounts& seen) {
    rows_ = MicroSpan(micro, a_.rows());
    const Count count = a_.Offset(rows_.end) - a_.Offset(rows_.begin);
    if (count == 0) return 0;
    if (of_nonzeros_.size() < count) {
      of_nonzeros_.resize(count);
      of_tiles_.resize(count);
    }
    uint64_t* next_nonzero = of_nonzeros_.data();
    uint64_t* next_tile = of_tiles_.data();
    Column* const columns = columns_.data();
    uint64_t met = 0;
    for (Index i = 0; i < rows_.size(); ++i) {
      uint64_t any = 0;
      for (const Index k : a_.Row(rows_.begin + i)) {
        Column& column = columns[k / Growth::kMicroSide];
        const uint64_t live = column.live;
        any |= live;
        *next_nonzero++ = live;
        *next_tile = live;
        next_tile += std::exchange(column.seen_in, micro) != micro ? 1 : 0;
      }
      of_rows_[i] = any;
      met |= any;
    }
    if (met == 0) return 0;
    nonzeros_ = CountEachBit({of_nonzeros_.data(), next_nonzero});
    nonempty_rows_ = CountEachBit(std::span(of_rows_).first(rows_.size()));
    const std::span<const uint64_t> tiles(of_tiles_.data(), next_tile);
    for (const uint64_t live : tiles) seen.tiles += CountBits(live);
    if (prices_.index > 0) CountIndices(tiles, seen);
    return met;
  }

  // Gives the rows that are live in one tile of B to its packer.
  void Pack(int stay, RowPacker& packer) const {
    const auto is_live = [stay](uint64_t mask) { return mask >> stay & 1; };
    const auto lane = static_cast<size_t>(stay);
    packer.BeginMicroRow(prices_.Of(indices_[lane], nonzeros_[lane]));
    if (packer.HasRoomFor(nonzeros_[lane])) {
      Index last = rows_.size() - 1;
      while (is_live(of_rows_[last]) == 0) --last;
      return packer.Extend(rows_.begin + last, nonempty_rows_[lane], nonzeros_[lane]);
    }
    for (Index i = 0; i < rows_.size(); ++i) {
      if (is_live(of_rows_[i]) == 0) continue;
      Count nonzeros = 0;
      for (const uint64_t mask : MasksOf(rows_.begin + i)) nonzeros += is_live(mask);
      packer.AddRow(rows_.begin + i, nonzeros);
    }
  }

 private:
  // A column of A's micro tiles.
  struct Column {
    uint64_t live = 0;
    Index seen_in = kMaxIndex;  // The last row of micro tiles that had a nonzero in it.
  };

  std::span<const uint64_t> MasksOf(Index row) const {
    return {of_nonzeros_.data() + (a_.Offset(row) - a_.Offset(rows_.begin)), a_.Row(row).size()};
  }

  // Counts the indices of metadata, from the masks of the micro tiles and of their nonempty rows.
  void CountIndices(std::span<const uint64_t> tiles, MicroCounts& seen) {
    of_fibers_.clear();
    for (Index row = rows_.begin; row < rows_.end; ++row) {
      const uint64_t* mask = MasksOf(row).data();
      Index previous = kMaxIndex;
      for (const Index k : a_.Row(row)) {
        const Index micro = k / Growth::kMicroSide;
        if (std::exchange(previous, micro) != micro) of_fibers_.push_back(*mask);
        ++mask;
      }
    }
    const BitCounts of_tiles = CountEachBit(tiles);
    const BitCounts of_fibers = CountEachBit(of_fibers_);
    for (size_t lane = 0; lane < indices_.size(); ++lane) {
      indices_[lane] = prices_.IndicesOf(of_tiles[lane], of_fibers[lane]);
      seen.rows += of_fibers[lane];
    }
  }

  const Pattern& a_;
  MicroPrices prices_;
  std::vector<Column> columns_;
  Span rows_;
  // The masks of the current row of micro tiles: one for each nonzero, each nonempty micro tile,
  // each nonempty row within a micro tile, and each row of A. They take up to 24 bytes a nonzero.
  std::vector<uint64_t> of_nonzeros_;
  std::vector<uint64_t> of_tiles_;
  std::vector<uint64_t> of_fibers_;
  std::array<uint64_t, Growth::kMicroSide> of_rows_{};
  // For each tile of B, the size of the part of that row of micro tiles that is live in it.
  BitCounts nonzeros_{};
  BitCounts nonempty_rows_{};
  BitCounts indices_{};
};

}  // namespace

std::vector<std::vector<GrownPeTile>> GrowTogether(const Pattern& a, const Growth& growth,
                                                   std::span<const GrownStay> stays,
                                                   MicroCounts& seen,
                                                   absl::FunctionRef<bool(Count)> go_on) {
  constexpr Index kMicroRowsBetweenReports = 256;
  MicroRow row(a, growth.a_prices, stays);
  std::vector<RowPacker> packers(stays.size(), RowPacker(growth.glb_a, growth.pe_a));
  Count reported = 0;
  for (Index micro = 0; micro < CeilDiv(a.rows(), Growth::kMicroSide); ++micro) {
    for (uint64_t met = row.Measure(micro, seen); met != 0; met &= met - 1) {
      const int stay = std::countr_zero(met);
      row.Pack(stay, packers[static_cast<size_t>(stay)]);
    }
    if (micro % kMicroRowsBetweenReports != 0) continue;
    StopIfAsked();
    Count made = 0;
    for (const RowPacker& packer : packers) made += packer.tiles();
    if (!go_on(made - std::exchange(reported, made))) return {};
  }
  std::vector<std::vector<GrownPeTile>> tiles;
  Count made = 0;
  for (RowPacker& packer : packers) made += tiles.emplace_back(std::move(packer).Finish()).size();
  go_on(made - reported);
  return tiles;
}

}  // namespace tailors::internal
