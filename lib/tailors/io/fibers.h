#ifndef TAILORS_IO_FIBERS_H_
#define TAILORS_IO_FIBERS_H_

#include "absl/functional/function_ref.h"
#include "tailors/base/status.h"
#include "tailors/matrix/matrix.h"

namespace tailors::internal {

// Compressed rows or columns as a file gives them: not yet checked, sorted or free of zeros.
struct Fibers {
  Count rows = 0;
  Count cols = 0;
  bool by_columns = false;
  Count base = 0;  // Of pointers and indices: 1 in Fortran's formats.
  Count pointers = 0;
  Count entries = 0;
  absl::FunctionRef<Count(Count)> pointer;
  absl::FunctionRef<Count(Count)> index;
};

// Checks the pointers and indices, and calls visit(entry, its position) for each entry.
absl::Status VisitFibers(const Fibers& fibers, absl::FunctionRef<void(Entry, Count)> visit);

// The matrix of the entries at whose position keep() is true.
absl::StatusOr<Matrix> MatrixOfFibers(const Fibers& fibers, absl::FunctionRef<bool(Count)> keep,
                                      Storage storage = Storage::kGeneral);

}  // namespace tailors::internal

#endif  // TAILORS_IO_FIBERS_H_
