// Row k of a tile of B is read once for each nonzero in column k of A. Its length is the number of
// the tile's nonzeros that have that k. Where the tile spans all of B's columns, or B is dense,
// that is known at once. Otherwise the values of k in the tile's columns are counted: in a table if
// they lie close together, and else by sorting them.
#include "tailors/dataflow/row_wise/tiles_in_matrix.h"

#include <bit>

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"
#include "tailors/tiling/rows_within.h"

namespace tailors::internal::row_wise {
namespace {

// Putting one gather in order costs about as much as passing over this many nonzeros of A.
constexpr Count kReadsPerGather = 64;

// A radix sort of `ks`, which lie in `range`.
void SortKs(Buffer<Index>& ks, Span range, Buffer<Index>& spare) {
  constexpr size_t kFewKs = 96;
  if (ks.size() <= kFewKs) return static_cast<void>(std::ranges::sort(ks));
  const auto bits = static_cast<Count>(std::bit_width(range.size()));
  const Count passes = CeilDiv(bits, std::min<Count>(12, std::bit_width(ks.size())));
  const Count digit = CeilDiv(bits, passes);
  for (Count shift = 0; shift < bits; shift += digit) {
    const auto digit_of = [=](Index k) { return (k - range.begin) >> shift & ((1U << digit) - 1); };
    CountingSort(ks, size_t{1} << digit, digit_of, spare);
    std::swap(ks, spare);
  }
}

// These two replace `ks`, which lie in `range`, by their distinct values in rising order. They set
// the nonzeros of `rows` to how often each occurred. Their counting loops have no branch, since
// a run of equal values may be short or long.
void CountInATable(Buffer<Index>& ks, Span range, Buffer<GatheredRow>& rows, Buffer<Index>& table) {
  table.assign(range.size(), 0);
  for (const Index k : ks) ++table[k - range.begin];
  rows.resize(std::min<size_t>(ks.size(), range.size()));
  // The last of the range occurs, so nothing is written beyond the last distinct value.
  size_t count = 0;
  for (Index i = 0; i < range.size(); ++i) {
    ks[count] = range.begin + i;
    rows[count].nonzeros = table[i];
    count += table[i] != 0 ? 1U : 0U;
  }
  ks.resize(count);
  rows.resize(count);
}

void CountBySorting(Buffer<Index>& ks, Span range, Buffer<GatheredRow>& rows,
                    Buffer<Index>& spare) {
  if (!std::ranges::is_sorted(ks)) SortKs(ks, range, spare);
  rows.resize(ks.size());
  size_t last = 0;
  uint32_t nonzeros = 0;
  Index previous = ks[0];
  for (const Index k : ks) {
    const bool is_new = std::exchange(previous, k) != k;
    last += is_new ? 1 : 0;
    rows[last].nonzeros = nonzeros = is_new ? 1 : nonzeros + 1;
    ks[last] = k;
  }
  ks.resize(last + 1);
  rows.resize(last + 1);
}

}  // namespace

TilesInMatrix::TilesInMatrix(const OutputCounter& counter, const TilingTrace& trace,
                             bool with_order)
    : workload_(counter.workload()),
      grid_(GridOfB(trace)),
      nest_(std::get<Nest>(trace.b->cut)),
      sizes_(counter.Sizes()) {
  if (with_order && grid_.rows() > kReadsPerGather) a_by_k_ = &workload_.a_by_k();
  if (workload_.gram()) return;
  reads_.assign(workload_.k(), 0);
  for (const Index k : workload_.a().Rows(0, workload_.m())) ++reads_[k];
}

uint32_t TilesInMatrix::ReadsOf(Index k) const {
  return reads_.empty() ? static_cast<uint32_t>(sizes_[k]) : reads_[k];
}

void TilesInMatrix::ListByCounting(const Box& box, Rows& found) const {
  const Pattern& b = workload_.b();
  Buffer<Index>& ks = found.ks;
  const auto add = [&](std::span<const Index> more) {
    ks.resize(ks.size() + more.size());
    std::ranges::copy_backward(more, ks.end());
  };
  if (box.k.size() == workload_.k()) {
    add(b.Rows(box.rows.begin, box.rows.end));
  } else {
    ForEachRowWithin(b, box, add);
  }
  if (ks.empty()) return;
  constexpr size_t kMostEntriesPerK = 4;
  const auto [least, greatest] = std::ranges::minmax(ks);
  const Span range = {least, greatest + 1};
  if (range.size() <= kMostEntriesPerK * ks.size()) {
    CountInATable(ks, range, found.rows, found.spare);
  } else {
    CountBySorting(ks, range, found.rows, found.spare);
  }
}

void TilesInMatrix::List(const Box& box, Rows& found) const {
  found.ks.clear();
  found.rows.clear();
  const bool dense = workload_.b().dense();
  if (dense || box.rows.size() == workload_.n()) {
    found.ks.reserve(box.k.size());
    found.rows.reserve(box.k.size());
    for (Index k = box.k.begin; k < box.k.end; ++k) {
      const Count nonzeros = dense ? box.rows.size() : sizes_[k];
      if (nonzeros == 0) continue;
      found.ks.push_back(k);
      found.rows.push_back({static_cast<uint32_t>(nonzeros)});
    }
  } else {
    ListByCounting(box, found);
  }
  for (size_t i = 0; i < found.ks.size(); ++i) found.rows[i].reads = ReadsOf(found.ks[i]);
}

void TilesInMatrix::VisitAll(Span tile_rows, Visit visit) const {
  Rows& found = scratch_.Local();
  for (Index n1 = tile_rows.begin; n1 < tile_rows.end; ++n1) {
    if (grid_.Row(n1).empty()) continue;
    StopIfAsked();
    const Span columns = nest_.rows.SpanOf(n1);
    List({columns, {0, workload_.k()}}, found);
    size_t last = 0;
    Count place = grid_.Offset(n1);
    for (const Index slab : grid_.Row(n1)) {
      const Span k = nest_.k.SpanOf(slab);
      const size_t first = last;
      for (; last < found.ks.size() && found.ks[last] < k.end; ++last) found.ks[last] -= k.begin;
      visit({place++,
             slab,
             {columns, k},
             std::span(found.rows).subspan(first, last - first),
             std::span(found.ks).subspan(first, last - first)});
    }
  }
}

void TilesInMatrix::VisitOne(Count place, Visit visit) const {
  const Index slab = grid_.indices()[place];
  const Box box = nest_.BoxOf(grid_.RowAt(place), slab);
  Rows found;
  List(box, found);
  for (Index& k : found.ks) k -= box.k.begin;
  visit({place, slab, box, found.rows, found.ks});
}

std::span<const Index> TilesInMatrix::ReadsIn(Index slab) const {
  const SlabRows& a_rows = a_rows_.Get(
      [&] { return SlabRows(workload_.a(), nest_.k, std::vector(nest_.k.tiles(), true)); });
  const RowStream rows = a_rows.Of(slab);
  return rows.Ks(0, rows.size);
}

// If few of A's nonzeros gather from the tile, they are found from A's columns and then sorted.
void TilesInMatrix::ForEachGather(const TileOfB& tile, TakeGathers take) const {
  const std::span<const Index> reads = ReadsIn(tile.slab);
  Count count = 0;
  for (const GatheredRow row : tile.rows) count += row.reads;
  if (a_by_k_ == nullptr || kReadsPerGather * count > reads.size() + tile.box.k.size() / 64)
    return ForEachGatherAmong(reads, tile.box.k.begin, tile, take);
  std::vector<uint64_t> gathers;  // The row of A in the high half, and the place in the low.
  gathers.reserve(count);
  for (size_t place = 0; place < tile.ks.size(); ++place) {
    for (const Index m : a_by_k_->Row(tile.box.k.begin + tile.ks[place]))
      gathers.push_back(uint64_t{m} << 32 | place);
  }
  std::ranges::sort(gathers);
  take(std::vector<Index>(gathers.begin(), gathers.end()));
}

Refetches TilesInMatrix::RefetchesOf(const TileOfB& tile, const Architecture& machine) const {
  return RefetchesInOrder(
      tile, [&](TakeGathers take) { ForEachGather(tile, take); }, machine);
}

Count TilesInMatrix::EffectualRows() const {
  if (workload_.gram()) return workload_.NonemptyRows();
  const Pattern& a = workload_.a();
  const auto is_in_b = [&](Index k) { return sizes_[k] != 0; };
  Count rows = 0;
  for (Index k = 0; k < a.cols(); ++k) rows += reads_[k] != 0 && is_in_b(k) ? 1U : 0U;
  for (Index m = 0; m < a.rows(); ++m) rows += std::ranges::any_of(a.Row(m), is_in_b) ? 1U : 0U;
  return rows;
}

}  // namespace tailors::internal::row_wise
