// Counts the nonzeros and the nonempty rows of every tile, in one pass over the operand.
//
// The rows are cut into pieces of about equal work, regardless of the tiles' borders, and the
// pieces go through a pipeline:
//
// 1. In parallel, the nonzeros of each row of tiles in a piece are summed by slab. Full-width tiles
//    need only the row offsets. Otherwise the sums are made by FewSlabs if there are few slabs and
//    many nonzeros, and by SlabSums if not.
// 2. In order, Joiner appends each piece's tiles to the result. Where a row of tiles spans several
//    pieces, it adds up their parts first.
#include "tailors/tiling/occupancy.h"

#include <vector>

#include "tailors/base/parallel.h"
#include "tailors/base/search.h"
#include "tailors/tiling/few_slabs.h"
#include "tailors/tiling/rows_within.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

// The size of a piece, in nonzeros plus rows.
constexpr Count kPieceWeight = Count{1} << 16;

// What one piece holds of one tile: its nonzeros and its nonempty rows.
struct Part {
  Index tile_row;
  Index slab;
  uint32_t occupancy;
  uint32_t rows;
};

// A range of the operand's rows, and the parts of tiles in it, in row-major order.
struct Piece {
  Span rows;
  std::vector<Part> parts;
};

struct Scratch {
  explicit Scratch(Index slabs) : sums(slabs) {}

  SlabSums<uint64_t> sums;  // Nonempty rows in the high 32 bits, and occupancy in the low 32.
  std::vector<uint8_t> starts_row;
};

// Calls visit(tile_row, its rows within `rows`) for each row of tiles that has a nonzero in `rows`.
template <typename Visit>
void ForEachTileRow(const Pattern& operand, const Axis& axis, Span rows, Visit visit) {
  for (Index row = rows.begin; row < rows.end;) {
    const Index tile_row = axis.TileOf(row);
    const Index end = std::min(rows.end, axis.SpanOf(tile_row).end);
    if (operand.Offset(end) == operand.Offset(row)) {
      row = SkipEmptyRows(operand, end, rows.end);
      continue;
    }
    visit(tile_row, Span{row, end});
    row = end;
  }
}

// Finds a piece's parts when there is one slab, so that a tile's occupancy is a difference of two
// row offsets.
void CountFullWidthTiles(const Pattern& operand, const Nest& nest, Detail detail, Piece& piece) {
  ForEachTileRow(operand, nest.rows, piece.rows, [&](Index tile_row, Span rows) {
    const Count occupancy = operand.Offset(rows.end) - operand.Offset(rows.begin);
    piece.parts.push_back(
        {tile_row, 0, static_cast<uint32_t>(occupancy),
         detail == Detail::kFibers ? operand.NonemptyRows(rows.begin, rows.end) : 0});
  });
}

// Marks each row's first nonzero, so that loops over nonzeros need no branch at the ends of rows.
void MarkRows(const Count* offsets, Span rows, std::vector<uint8_t>& marks) {
  const Count base = offsets[rows.begin];
  marks.assign(offsets[rows.end] - base + 1, 0);
  uint8_t* starts_row = marks.data();
  for (size_t row = rows.begin; row < rows.end; ++row) starts_row[offsets[row] - base] = 1;
}

// Adds the nonzeros of one row of tiles to `sums`. A nonzero also counts as a new row of its tile
// if it begins a row of the operand, or lies in another slab than the nonzero before it. Rows are
// not counted if `starts_row` is null.
template <bool kEven>
void SumBySlab(std::span<const Index> columns, const uint8_t* starts_row, const Axis k,
               SlabSums<uint64_t>& sums) {
  sums.Add([&](auto add) {
    Index previous = 0;
    for (size_t i = 0; i < columns.size(); ++i) {
      const Index slab = kEven ? k.EvenTileOf(columns[i]) : k.TileOf(columns[i]);
      const uint64_t new_row =
          starts_row == nullptr ? 0 : starts_row[i] | (slab != previous ? 1U : 0U);
      add(slab, new_row << 32 | 1);
      previous = slab;
    }
  });
}

// Finds a piece's parts, for any number of slabs.
void CountTiles(const Pattern& operand, const Nest& nest, Detail detail, Scratch& scratch,
                Piece& piece) {
  constexpr size_t kFewestForVectors = 1024;  // Nonzeros that repay setting up a FewSlabs.
  const Count* offsets = operand.offsets();
  const Index slabs = nest.k.tiles();

  ForEachTileRow(operand, nest.rows, piece.rows, [&](Index tile_row, Span rows) {
    const std::span<const Index> columns = operand.Rows(rows.begin, rows.end);
    // A single row has its slabs in order, so it needs no sums.
    if (rows.size() == 1) {
      for (size_t first = 0, last = 0; first < columns.size(); first = last) {
        const Index slab = nest.k.TileOf(columns[first]);
        const Index end = nest.k.SpanOf(slab).end;
        while (last < columns.size() && columns[last] < end) ++last;
        piece.parts.push_back({tile_row, slab, static_cast<uint32_t>(last - first), 1});
      }
      return;
    }
    if (detail == Detail::kFibers) MarkRows(offsets, rows, scratch.starts_row);
    const uint8_t* starts_row = detail == Detail::kFibers ? scratch.starts_row.data() : nullptr;
    if (slabs <= FewSlabs::kMost && columns.size() >= kFewestForVectors) {
      FewSlabs sums;
      sums.Add(columns, starts_row, nest.k);
      for (Index slab = 0; slab < slabs; ++slab) {
        if (sums.occupancy[slab] != 0)
          piece.parts.push_back({tile_row, slab, sums.occupancy[slab], sums.rows[slab]});
      }
      return;
    }
    (nest.k.even() ? SumBySlab<true> : SumBySlab<false>)(columns, starts_row, nest.k, scratch.sums);
    scratch.sums.Drain([&](Index slab, uint64_t sum) {
      piece.parts.push_back(
          {tile_row, slab, static_cast<uint32_t>(sum), static_cast<uint32_t>(sum >> 32)});
    });
  });
}

// Builds the TileSet from pieces, which must come in order. The parts of a row of tiles that spans
// several pieces are held and summed until its last piece has come.
class Joiner {
 public:
  Joiner(const Nest& nest, Count nonzeros)
      : rows_(nest.rows),
        tiles_(nest.rows.tiles(), nest.k.tiles(), nonzeros),
        open_(nest.k.tiles()) {}

  void Append(const Piece& piece) {
    const Index first = rows_.TileOf(piece.rows.begin);
    const Index last = rows_.TileOf(piece.rows.end - 1);
    // Whether the first row of tiles began in an earlier piece, and whether the last ends in a
    // later one.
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
  SlabSums<Wide> open_;  // The held parts: rows in the high 64 bits, and occupancy in the low 64.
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
  // A short row is compared whole, in vectors and without branches. Coordinates have only 31 bits,
  // so signed compares are safe.
  constexpr int32_t kShort = 16;
  if (all.size() <= kShort && !operand.dense() &&
      operand.Offset(row) + kShort <= operand.nonzeros()) {
    const auto size = static_cast<int32_t>(all.size());
    const Index* const ks = all.data();
    const auto below = [&](Index bound) {
      int32_t count = 0;
      for (int32_t i = 0; i < kShort; ++i)
        count += static_cast<int32_t>(i < size) &
                 static_cast<int32_t>(static_cast<int32_t>(ks[i]) <
                                      static_cast<int32_t>(std::min(bound, kMaxIndex)));
      return count;
    };
    return {ks + below(k.begin), ks + below(k.end)};
  }
  const std::span<const Index> rest =
      all.front() >= k.begin ? all : all.subspan(CountBelow(all, k.begin));
  return all.back() < k.end ? rest : rest.first(CountBelow(rest, k.end));
}

Count CountBox(const Pattern& operand, const Box& box) {
  if (operand.dense()) return Count{box.rows.size()} * box.k.size();
  const Count first = operand.Offset(box.rows.begin);
  const Count last = operand.Offset(box.rows.end);
  if (box.k.size() == operand.cols()) return last - first;
  Count count = 0;
  // If the rows are shorter than this on average, comparing all their nonzeros with the range, in a
  // loop that vectorises, is quicker than searching each row.
  constexpr Count kShortRow = 48;
  if (last - first < std::min<Count>(kShortRow * box.rows.size(), kMaxIndex)) {
    uint32_t inside = 0;
    for (const Index k : operand.Rows(box.rows.begin, box.rows.end)) {
      inside += k - box.k.begin < box.k.size() ? 1U : 0U;
    }
    return inside;
  }
  ForEachRowWithin(operand, box, [&](std::span<const Index> ks) { count += ks.size(); });
  return count;
}

TileSet ExtractTileRows(const Pattern& operand, const Nest& nest, Span tile_rows) {
  Piece piece{{nest.rows.SpanOf(tile_rows.begin).begin, nest.rows.SpanOf(tile_rows.end - 1).end},
              {}};
  piece.parts.reserve(std::min(operand.Offset(piece.rows.end) - operand.Offset(piece.rows.begin),
                               Count{tile_rows.size()} * nest.k.tiles()));
  Scratch scratch(nest.k.tiles());
  CountTiles(operand, nest, Detail::kFibers, scratch, piece);
  const size_t count = piece.parts.size();
  TileSet tiles{{}, Buffer<uint32_t>(count), Buffer<uint32_t>(count)};
  Buffer<Count> offsets(size_t{tile_rows.size()} + 1, 0);
  Buffer<Index> slabs(count);
  for (size_t i = 0; i < count; ++i) {
    const Part part = piece.parts[i];
    offsets[part.tile_row - tile_rows.begin + 1] = i + 1;
    slabs[i] = part.slab;
    tiles.occupancy[i] = part.occupancy;
    tiles.fibers[i] = part.rows + 1;
  }
  // A row of tiles that has no tile ends where the row before it ends.
  for (size_t row = 1; row < offsets.size(); ++row)
    offsets[row] = std::max(offsets[row], offsets[row - 1]);
  tiles.grid = Pattern(nest.k.tiles(), std::move(offsets), std::move(slabs));
  return tiles;
}

// Looks at the rows of tiles that hold 16 evenly spaced nonzeros. Each stands for a sixteenth of
// all nonzeros, at its own ratio of tiles to nonzeros.
TileGlimpse GlimpseTiles(const Pattern& operand, const Nest& nest) {
  constexpr Count kRows = 16;
  TileGlimpse glimpse;
  for (Count i = 0; i < kRows && operand.nonzeros() > 0; ++i) {
    const Index row =
        nest.rows.TileOf(operand.RowAt(operand.nonzeros() * (2 * i + 1) / (2 * kRows)));
    const Span rows = nest.rows.SpanOf(row);
    const TileSet tiles = ExtractTileRows(operand, nest, {row, row + 1});
    glimpse.tiles += static_cast<Count>(Wide{tiles.size()} * operand.nonzeros() / kRows /
                                        (operand.Offset(rows.end) - operand.Offset(rows.begin)));
    glimpse.fullest = std::max<Count>(glimpse.fullest, std::ranges::max(tiles.occupancy));
  }
  return glimpse;
}

std::vector<Load> LoadsAcross(const Pattern& operand, const Nest& nest, Index tile_row,
                              Span slabs) {
  const Span rows = nest.rows.SpanOf(tile_row);
  const Span k = {nest.k.SpanOf(slabs.begin).begin, nest.k.SpanOf(slabs.end - 1).end};
  std::vector<Load> loads(slabs.size());
  ForEachRowWithin(operand, {rows, k}, [&](std::span<const Index> columns) {
    Index previous = kMaxIndex;
    for (const Index column : columns) {
      const Index slab = nest.k.TileOf(column);
      Load& load = loads[slab - slabs.begin];
      load.fibers += (load.occupancy == 0 ? 1U : 0U) + (slab != previous ? 1U : 0U);
      ++load.occupancy;
      previous = slab;
    }
  });
  return loads;
}

TileSet ExtractTiles(const Pattern& operand, const Nest& nest, Detail detail) {
  if (operand.dense()) return DenseTiles(nest);
  const bool full_width = nest.k.tiles() <= 1;
  // Full-width tiles take far less work for each nonzero, so their pieces are larger.
  const std::vector<Index> cuts = operand.CutRows(full_width ? 8 * kPieceWeight : kPieceWeight);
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
        if (full_width) return CountFullWidthTiles(operand, nest, detail, piece);
        CountTiles(operand, nest, detail, scratch.Local(nest.k.tiles()), piece);
      },
      [&](size_t slot) { joiner.Append(pieces[slot]); });
  return std::move(joiner).Finish();
}

}  // namespace tailors::internal
