#ifndef TAILORS_MATRIX_BUILDER_H_
#define TAILORS_MATRIX_BUILDER_H_

#include <span>

#include "tailors/matrix/matrix.h"

namespace tailors::internal {

// Whether a batch of entries rises strictly in row-major order, and in column-major order.
struct EntryOrder {
  bool by_rows = true;
  bool by_columns = true;
};

EntryOrder OrderOf(std::span<const Entry> entries);

// Collects a matrix from batches of entries. While they arrive sorted, as in most files, they go
// straight into a compressed pattern; otherwise they are listed and sorted at the end.
class MatrixBuilder {
 public:
  // At most `max_entries` will be appended.
  MatrixBuilder(Index rows, Index cols, Storage storage, Count max_entries);

  // `order` is OrderOf(entries), which callers can work out in parallel.
  void Append(std::span<const Entry> entries, EntryOrder order);

  Matrix Finish() &&;

 private:
  enum class State { kEmpty, kByRows, kByColumns, kListed };

  bool StaysSorted(Entry first, EntryOrder order) const;
  template <Index Entry::*kMajor, Index Entry::*kMinor>
  void AppendSorted(std::span<const Entry> entries);
  void SwitchToList();

  Index rows_;
  Index cols_;
  Storage storage_;
  Count max_entries_;
  State state_ = State::kEmpty;
  Entry last_{};
  Buffer<Count> offsets_ = {0};
  Buffer<Index> indices_;
  Buffer<Entry> list_;
};

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_BUILDER_H_
