// Each nonzero of B's column reaches the gang's rows that have a nonzero at the same k. Those are
// marked in a bitmap, one by one if they are few, and otherwise 64 at a time.
#include "tailors/dataflow/inner/gangs/fiber_outputs.h"

#include <bit>

#include "tailors/base/bits.h"
#include "tailors/base/job.h"
#include "tailors/tiling/occupancy.h"

namespace tailors::internal::inner {
namespace {

constexpr size_t kFewestForABitmap = 32;

// Whether a row of A's tiles and a row of B's both have a tile in one of `slabs`. `a` and `b` list
// the slabs of their tiles.
bool ShareASlab(std::span<const Index> a, std::span<const Index> b, Span slabs) {
  auto x = std::ranges::lower_bound(a, slabs.begin);
  auto y = std::ranges::lower_bound(b, slabs.begin);
  while (x != a.end() && y != b.end() && *x < slabs.end) {
    if (*x == *y) return true;
    *x < *y ? ++x : ++y;
  }
  return false;
}

}  // namespace

void FiberOutputs::BeginGang() {
  before_.resize(CeilDiv(held_.rows().size(), 64));
  here_.resize(before_.size());
  bitmaps_.clear();
  bitmap_of_k_.clear();
  shares_a_slab_.assign(held_.holders(), {kMaxIndex, false});
}

// Sets the bit in `reached` of each row that has a nonzero at one of `ks`. Returns the work that
// this took.
Count FiberOutputs::Reach(std::span<const Index> ks, std::vector<uint64_t>& reached) {
  Count work = 3 * ks.size();
  for (const Index k : ks) {
    const std::span<const Index> rows = held_.RowsAt(held_.InPlace(held_.PlaceOf(k)));
    if (rows.empty()) continue;
    const Span words{WholeRowOf(rows.front()) / 64, WholeRowOf(rows.back()) / 64 + 1};
    words_ = {std::min(words_.begin, words.begin), std::max(words_.end, words.end)};
    const auto mark = [&](uint64_t* first_word) {
      for (const Index row : rows)
        first_word[WholeRowOf(row) / 64 - words.begin] |= uint64_t{1} << (WholeRowOf(row) % 64);
    };
    uint64_t* const first = reached.data() + words.begin;
    work += std::min<Count>(rows.size(), words.size() / 2);
    if (rows.size() < kFewestForABitmap + words.size() / 2) {
      mark(first);
      continue;
    }
    const auto [known, is_new] = bitmap_of_k_.try_emplace(k, bitmaps_.size());
    if (is_new) {
      bitmaps_.resize(bitmaps_.size() + words.size());
      mark(bitmaps_.data() + known->second);
    }
    std::transform(first, first + words.size(), bitmaps_.data() + known->second, first,
                   std::bit_or());
  }
  return work;
}

bool FiberOutputs::IsReadBack(Index holder, Index tile_row) {
  auto& [asked, shares] = shares_a_slab_[holder];
  if (std::exchange(asked, tile_row) != tile_row) {
    shares = ShareASlab(trace_.a->pe.tiles.grid.Row(held_.FirstTileOf(holder).row),
                        trace_.b->pe.tiles.grid.Row(tile_row), held_.slabs());
  }
  return shares;
}

double FiberOutputs::WorkFor(double nonzeros, double multiplies) const {
  constexpr double kWorkPerColumn = 200;
  constexpr double kWorkPerNonzero = 10;
  constexpr double kRowsPerUnitOfWork = 1024;  // In a bitmap.
  const auto rows = static_cast<double>(held_.rows().size());
  const bool visits_each_output = held_.sampled() || held_.k().begin > 0;
  return kWorkPerColumn + nonzeros * (kWorkPerNonzero + rows / kRowsPerUnitOfWork) +
         std::min(multiplies, kFewestForABitmap * nonzeros) +
         (visits_each_output ? 2 * std::min(rows, multiplies) : 0);
}

OutputShare FiberOutputs::Of(Index n, Index tile_row, double& work) {
  StopIfAsked();
  words_ = {kMaxIndex, 0};
  Count steps = Reach(RowWithin(workload_.b(), n, {0, held_.k().begin}), before_) +
                Reach(RowWithin(workload_.b(), n, held_.k()), here_);
  Count fresh = 0;
  Count spilled = 0;
  int64_t noise = 0;
  for (size_t word = words_.begin; word < words_.end; ++word, ++steps) {
    const auto row_at = [&](uint64_t bits) {
      return held_.rows()[64 * word + static_cast<size_t>(std::countr_zero(bits))];
    };
    const uint64_t first_here = std::exchange(here_[word], 0) & ~before_[word];
    if (!held_.sampled()) fresh += CountBits(first_here);
    for (uint64_t bits = first_here; held_.sampled() && bits != 0; bits &= bits - 1, ++steps) {
      fresh += row_at(bits).weight;
      noise += row_at(bits).noise;
    }
    for (uint64_t bits = std::exchange(before_[word], 0); bits != 0; bits &= bits - 1, ++steps) {
      if (!IsReadBack(row_at(bits).holder, tile_row)) continue;
      spilled += row_at(bits).weight;
      noise += int64_t{2} * row_at(bits).noise;
    }
  }
  work += static_cast<double>(steps);
  return {static_cast<double>(fresh), static_cast<double>(spilled), static_cast<double>(noise)};
}

}  // namespace tailors::internal::inner
