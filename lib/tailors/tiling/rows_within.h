#ifndef TAILORS_TILING_ROWS_WITHIN_H_
#define TAILORS_TILING_ROWS_WITHIN_H_

#include <array>
#include <span>

#include "tailors/base/search.h"
#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

// Skips a long stretch of empty rows. Returns an r, at most `end`, such that the rows [row, r) are
// all empty. Row r may be empty too.
inline Index SkipEmptyRows(const Pattern& operand, Index row, Index end) {
  for (Index step = 4096;
       step >= 16 && operand.Offset(row) == operand.Offset(std::min(row + 16, end)); step /= 16) {
    while (end - row >= step && operand.Offset(row + step) == operand.Offset(row)) row += step;
  }
  return row;
}

// For each row that has nonzeros in `box`, in order, calls visit(their k coordinates). This is
// quicker than calling RowWithin() on each row, because the binary searches of many rows run in
// lock step, and their cache misses overlap.
template <typename Visit>
void ForEachRowWithin(const Pattern& operand, const Box& box, Visit visit) {
  std::array<SearchedList, kListsInStep> parts{};
  for (Index row = box.rows.begin; row < box.rows.end;) {
    size_t count = 0;
    for (; row < box.rows.end && count < parts.size(); ++row) {
      const std::span<const Index> ks = operand.Row(row);
      parts[count] = {ks.data(), ks.size()};
      count += ks.empty() ? 0U : 1U;
      if (row % 256 == 0) row = SkipEmptyRows(operand, row + 1, box.rows.end) - 1;
    }
    if (box.k.size() < operand.cols())
      NarrowInStep(std::span(parts).first(count), box.k.begin, box.k.end);
    for (const SearchedList& part : std::span(parts).first(count)) {
      if (part.size > 0) visit(std::span<const Index>(part.first, part.size));
    }
  }
}

}  // namespace tailors::internal

#endif  // TAILORS_TILING_ROWS_WITHIN_H_
