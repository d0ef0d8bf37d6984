// A stable parallel counting sort by row, in two steps so that both stay in cache: entries are
// dealt into buckets of consecutive rows, then each bucket is sorted on its own.
#include "tailors/matrix/compress.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <vector>

#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

constexpr Count kMinPieceSize = Count{1} << 15;
constexpr Count kMaxPieces = 256;

Count PieceSize(Count total) { return std::max(kMinPieceSize, CeilDiv(total, kMaxPieces)); }

struct Buckets {
  int shift = 0;  // An entry's bucket is its row >> shift.
  std::vector<Count> begin;
  // `cols` is sorted in place and becomes the result, so these two bytes are all the extra memory
  // that an entry takes.
  Buffer<uint16_t> row_in_bucket;
  Buffer<Index> cols;
};

// Deals the entries into buckets, with a parallel task for each piece of the input. For each entry
// of a piece, rows_of(piece, f) must call f(row), and entries_of(piece, f) must call f(row, col).
template <typename RowsOf, typename EntriesOf>
Buckets Deal(Index rows, Count total, size_t pieces, RowsOf rows_of, EntriesOf entries_of) {
  const int bucket_bits = std::clamp(static_cast<int>(std::bit_width(total >> 15)), 0, 10);
  const int shift = std::clamp(static_cast<int>(std::bit_width(rows)) - bucket_bits, 0, 16);
  const size_t count = (size_t{rows} >> shift) + 1;

  std::vector<std::vector<Count>> next(pieces);
  ParallelFor(pieces, [&](size_t piece) {
    next[piece].resize(count);
    rows_of(piece, [sizes = next[piece].data(), shift](Index row) { ++sizes[row >> shift]; });
  });
  Buckets buckets{shift, std::vector<Count>(count + 1), {}, {}};
  Count position = 0;
  for (size_t bucket = 0; bucket < count; ++bucket) {
    for (std::vector<Count>& sizes : next) position += std::exchange(sizes[bucket], position);
    buckets.begin[bucket + 1] = position;
  }
  buckets.row_in_bucket.resize(position);
  buckets.cols.resize(position);
  ParallelFor(pieces, [&](size_t piece) {
    entries_of(piece, [rows_out = buckets.row_in_bucket.data(), cols_out = buckets.cols.data(),
                       at = next[piece].data(), shift,
                       low = (Index{1} << shift) - 1](Index row, Index col) {
      const Count place = at[row >> shift]++;
      rows_out[place] = static_cast<uint16_t>(row & low);
      cols_out[place] = col;
    });
  });
  return buckets;
}

struct Rows {
  Buffer<Count> offsets;
  Buffer<Index> indices;
};

Rows SortBuckets(Index rows, Buckets buckets) {
  Rows sorted{Buffer<Count>(size_t{rows} + 1), std::move(buckets.cols)};
  sorted.offsets[0] = 0;
  PerThread<Buffer<Index>> scratch;
  ParallelFor(buckets.begin.size() - 1, [&](size_t bucket) {
    const size_t first = bucket << buckets.shift;
    const size_t last = std::min<size_t>(rows, (bucket + 1) << buckets.shift);
    Count position = buckets.begin[bucket];
    const std::span<const uint16_t> row_of(buckets.row_in_bucket.data() + position,
                                           buckets.begin[bucket + 1] - position);
    Index* const indices = sorted.indices.data();
    Buffer<Index>& cols = scratch.Local();
    cols.resize(std::max(cols.size(), row_of.size()));
    std::copy_n(indices + position, row_of.size(), cols.data());
    // A row's cursor moves from the row's beginning to its end, which is the next row's offset.
    const std::span<Count> cursors = std::span(sorted.offsets).subspan(1 + first, last - first);
    std::ranges::fill(cursors, 0);
    for (const uint16_t row : row_of) ++cursors[row];
    for (Count& cursor : cursors) position += std::exchange(cursor, position);
    for (size_t i = 0; i < row_of.size(); ++i) indices[cursors[row_of[i]]++] = cols[i];
  });
  return sorted;
}

void SortAndDeduplicate(Rows& rows) {
  constexpr Index kRemoved = ~Index{0};
  const size_t count = rows.offsets.size() - 1;
  std::atomic<bool> any_removed = false;
  ParallelRanges(count, std::max<size_t>(256, count / 4096), [&](size_t first, size_t last) {
    for (size_t row = first; row < last; ++row) {
      Index* begin = rows.indices.data() + rows.offsets[row];
      Index* end = rows.indices.data() + rows.offsets[row + 1];
      if (std::adjacent_find(begin, end, std::greater_equal<>()) == end) continue;
      std::sort(begin, end);
      Index* unique_end = std::unique(begin, end);
      std::fill(unique_end, end, kRemoved);
      if (unique_end != end) any_removed.store(true, std::memory_order_relaxed);
    }
  });
  if (!any_removed) return;
  Count from = 0;
  Count to = 0;
  for (Count& end : std::span(rows.offsets).subspan(1)) {
    for (; from < end; ++from) {
      if (rows.indices[from] != kRemoved) rows.indices[to++] = rows.indices[from];
    }
    end = to;
  }
  rows.indices.resize(to);
}

}  // namespace

Pattern Compress(Index rows, Index cols, Buffer<Entry> entries, Storage storage) {
  const Count size = PieceSize(entries.size());
  const auto entries_of = [&, mirror = storage == Storage::kSymmetric](size_t piece, auto visit) {
    const Count first = piece * size;
    for (const Entry entry :
         std::span(entries).subspan(first, std::min<Count>(size, entries.size() - first))) {
      visit(entry.row, entry.col);
      if (mirror && entry.row != entry.col) visit(entry.col, entry.row);
    }
  };
  const auto rows_of = [&](size_t piece, auto visit) {
    entries_of(piece, [&](Index row, Index /*col*/) { visit(row); });
  };
  Buckets buckets = Deal(rows, entries.size(), CeilDiv(entries.size(), size), rows_of, entries_of);
  entries = Buffer<Entry>();
  Rows sorted = SortBuckets(rows, std::move(buckets));
  SortAndDeduplicate(sorted);
  return {cols, std::move(sorted.offsets), std::move(sorted.indices)};
}

Pattern Transpose(const Pattern& pattern) {
  if (pattern.dense()) return Pattern::Dense(pattern.cols(), pattern.rows());
  const std::vector<Index> cuts = pattern.CutRows(PieceSize(pattern.nonzeros() + pattern.rows()));
  const Count* offsets = pattern.offsets();
  const Index* indices = pattern.indices();
  const auto rows_of = [&](size_t piece, auto visit) {
    std::for_each(indices + offsets[cuts[piece]], indices + offsets[cuts[piece + 1]], visit);
  };
  // A loop for each row would mispredict at the end of every short one. Instead, the position
  // where a row begins is marked with it, and one flat loop carries the latest mark along.
  PerThread<std::vector<Index>> scratch;
  const auto entries_of = [&](size_t piece, auto visit) {
    const Count first = offsets[cuts[piece]];
    const Count size = offsets[cuts[piece + 1]] - first;
    std::vector<Index>& marks = scratch.Local();
    marks.assign(size + 1, 0);
    for (Index row = cuts[piece], end = cuts[piece + 1]; row < end; ++row) {
      marks[offsets[row] - first] = row;
    }
    Index row = 0;
    for (Count i = 0; i < size; ++i) {
      row = std::max(row, marks[i]);
      visit(indices[first + i], row);
    }
  };
  Rows sorted = SortBuckets(pattern.cols(), Deal(pattern.cols(), pattern.nonzeros(),
                                                 cuts.size() - 1, rows_of, entries_of));
  return {pattern.rows(), std::move(sorted.offsets), std::move(sorted.indices)};
}

}  // namespace tailors::internal
