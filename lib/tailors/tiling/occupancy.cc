// Extraction is a pipeline over runs of rows. Each run's tiles are counted in parallel, and joined
// in order; a row of tiles that spans several runs is summed at the join.
#include "tailors/tiling/occupancy.h"

#include <vector>

#include "tailors/base/parallel.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors {
namespace {

constexpr Count kPieceWeight = Count{1} << 16;

// Part of a tile, from one run of rows.
struct Part {
  Index tile_row;
  Index slab;
  uint32_t occupancy;
  uint32_t rows;
};

struct Piece {
  Span rows;
  std::vector<Part> parts;
};

struct Scratch {
  explicit Scratch(Index slabs) : sums(slabs) {}

  SlabSums<uint64_t> sums;  // Nonempty rows in the high half, occupancy in the low.
  std::vector<uint8_t> starts_row;
};

// Calls visit(tile row, its rows within `rows`) for each row of tiles that has a nonzero there.
template <typename Visit>
void ForEachTileRow(const Pattern& operand, const Axis& axis, Span rows, Visit visit) {
  for (Index row = rows.begin; row < rows.end;) {
    const Index tile_row = axis.TileOf(row);
    const Index end = std::min(rows.end, axis.SpanOf(tile_row).end);
    if (operand.Offset(end) != operand.Offset(row)) visit(tile_row, Span{row, end});
    row = end;
  }
}

void CountStrips(const Pattern& operand, const Nest& nest, Piece& piece) {
  ForEachTileRow(operand, nest.rows, piece.rows, [&](Index tile_row, Span rows) {
    const Count occupancy = operand.Offset(rows.end) - operand.Offset(rows.begin);
    piece.parts.push_back({tile_row, 0, static_cast<uint32_t>(occupancy),
                           operand.NonemptyRows(rows.begin, rows.end)});
  });
}

// One flat loop over the nonzeros, with no branch at the ends of rows.
template <bool kEven>
void CountTiles(const Pattern& operand, const Nest& nest, Scratch& scratch, Piece& piece) {
  const Count* offsets = operand.offsets();
  const Count base = offsets[piece.rows.begin];
  scratch.starts_row.assign(offsets[piece.rows.end] - base + 1, 0);
  uint8_t* starts_row = scratch.starts_row.data();
  for (size_t row = piece.rows.begin, end = piece.rows.end; row < end; ++row) {
    starts_row[offsets[row] - base] = 1;
  }
  const Index* indices = operand.indices() + base;
  ForEachTileRow(operand, nest.rows, piece.rows, [&](Index tile_row, Span rows) {
    scratch.sums.Add([&, k = nest.k](auto add) {
      Index previous = 0;
      for (Count i = offsets[rows.begin] - base, end = offsets[rows.end] - base; i < end; ++i) {
        const Index slab = kEven ? k.EvenTileOf(indices[i]) : k.TileOf(indices[i]);
        const uint64_t new_row = starts_row[i] | (slab != previous ? 1U : 0U);
        add(slab, new_row << 32 | 1);
        previous = slab;
      }
    });
    scratch.sums.Drain([&](Index slab, uint64_t sum) {
      piece.parts.push_back(
          {tile_row, slab, static_cast<uint32_t>(sum), static_cast<uint32_t>(sum >> 32)});
    });
  });
}

// Appends pieces to a TileSet.
class Joiner {
 public:
  Joiner(const Nest& nest, Count nonzeros)
      : rows_(nest.rows),
        tiles_(nest.rows.tiles(), nest.k.tiles(), nonzeros),
        open_(nest.k.tiles()) {}

  void Append(const Piece& piece) {
    const Index first = rows_.TileOf(piece.rows.begin);
    const Index last = rows_.TileOf(piece.rows.end - 1);
    const bool continues = rows_.SpanOf(first).begin < piece.rows.begin;
    const bool goes_on = rows_.SpanOf(last).end > piece.rows.end;
    auto part = piece.parts.begin();
    if (continues) {
      for (; part != piece.parts.end() && part->tile_row == first; ++part) Hold(*part);
      if (first != last || !goes_on) Close(first);
    }
    for (; part != piece.parts.end(); ++part) {
      if (goes_on && part->tile_row == last) {
        Hold(*part);
      } else {
        tiles_.Add(part->tile_row, part->slab, {part->occupancy, part->rows + 1});
      }
    }
  }

  TileSet Finish() && { return std::move(tiles_).Finish(); }

 private:
  void Hold(const Part& part) {
    open_.Add([&](auto add) { add(part.slab, Wide{part.rows} << 64 | part.occupancy); });
  }

  void Close(Index tile_row) {
    open_.Drain([&](Index slab, Wide sum) {
      tiles_.Add(tile_row, slab,
                 {Load::Saturate(static_cast<Count>(sum)), static_cast<uint32_t>(sum >> 64) + 1});
    });
  }

  Axis rows_;
  TileSetBuilder tiles_;
  SlabSums<Wide> open_;
};

TileSet DenseTiles(const Nest& nest) {
  TileSetBuilder tiles(nest.rows.tiles(), nest.k.tiles(), ~Count{0});
  for (Index tile_row = 0; tile_row < nest.rows.tiles(); ++tile_row) {
    for (Index slab = 0; slab < nest.k.tiles(); ++slab) {
      const Box box = nest.BoxOf(tile_row, slab);
      tiles.Add(tile_row, slab,
                {Load::Saturate(Count{box.rows.size()} * box.k.size()), box.rows.size() + 1});
    }
  }
  return std::move(tiles).Finish();
}

}  // namespace

std::span<const Index> RowWithin(const Pattern& operand, Index row, Span k) {
  const std::span<const Index> all = operand.Row(row);
  if (all.empty() || all.back() < k.begin || all.front() >= k.end) return {};
  const auto first =
      all.front() >= k.begin ? all.begin() : std::lower_bound(all.begin(), all.end(), k.begin);
  return {first, all.back() < k.end ? all.end() : std::lower_bound(first, all.end(), k.end)};
}

Count CountBox(const Pattern& operand, const Box& box) {
  if (operand.dense()) return Count{box.rows.size()} * box.k.size();
  const Count first = operand.Offset(box.rows.begin);
  const Count last = operand.Offset(box.rows.end);
  if (box.k.size() == operand.cols()) return last - first;
  Count count = 0;
  // Short rows are quicker to compare in vectors than to search one by one.
  constexpr Count kShortRow = 48;
  if (last - first < std::min<Count>(kShortRow * box.rows.size(), kMaxIndex)) {
    uint32_t inside = 0;
    for (const Index k : std::span(operand.indices() + first, last - first)) {
      inside += k - box.k.begin < box.k.size() ? 1U : 0U;
    }
    return inside;
  }
  for (Index row = box.rows.begin; row < box.rows.end; ++row) {
    count += RowWithin(operand, row, box.k).size();
  }
  return count;
}

TileSet ExtractTiles(const Pattern& operand, const Nest& nest) {
  if (operand.dense()) return DenseTiles(nest);
  const bool strips = nest.k.tiles() <= 1;
  const std::vector<Index> cuts = operand.CutRows(strips ? 8 * kPieceWeight : kPieceWeight);
  std::vector<Piece> pieces(PipelineSlots());
  PerThread<Scratch> scratch;
  Joiner joiner(nest, operand.nonzeros());
  size_t next = 1;
  RunPipeline(
      pieces.size(),
      [&](size_t slot) {
        if (next == cuts.size()) return false;
        pieces[slot].rows = {cuts[next - 1], cuts[next]};
        ++next;
        return true;
      },
      [&](size_t slot) {
        Piece& piece = pieces[slot];
        piece.parts.clear();
        if (strips) return CountStrips(operand, nest, piece);
        const auto count = nest.k.even() ? CountTiles<true> : CountTiles<false>;
        count(operand, nest, scratch.Local(nest.k.tiles()), piece);
      },
      [&](size_t slot) { joiner.Append(pieces[slot]); });
  return std::move(joiner).Finish();
}

}  // namespace tailors
