#ifndef TAILORS_IO_ARRAY_H_
#define TAILORS_IO_ARRAY_H_

#include <optional>

#include "absl/functional/function_ref.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// A two-dimensional array of numbers in memory.
struct ArrayView {
  Count rows = 0;
  Count cols = 0;
  absl::FunctionRef<bool(Count row, Count col)> is_zero;
  // The element, if it is a whole number of 0 or more.
  absl::FunctionRef<std::optional<Count>(Count row, Count col)> id;
  // If the array lists edges: the size of the matrix as the file declares it, or 0 if it does not.
  Count declared_rows = 0;
  Count declared_cols = 0;
};

// The array as a dense matrix, or as the edges that its two rows or two columns list. Where it
// could be either, the format setting must choose. `name` counts as evidence if it speaks of edges.
absl::StatusOr<MatrixFile> MatrixOfArray(const ArrayView& array, absl::string_view name,
                                         const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_ARRAY_H_
