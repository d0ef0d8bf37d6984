#ifndef TAILORS_IO_SPARSE_ARRAYS_H_
#define TAILORS_IO_SPARSE_ARRAYS_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

// The arrays that SciPy keeps a sparse matrix in, not yet checked.
struct SparseArrays {
  std::string format;  // "csr", "csc", "bsr", "coo" or "dia".
  Count rows = 0;
  Count cols = 0;
  absl::FunctionRef<absl::StatusOr<NpyArray>(const std::string& name)> array;  // As "indptr".
  const char* suffix = "";  // Of an array's name in an error.
  bool stacked = false;     // COO has one array "coords", and not "row" and "col".
};

// Indices may come in any order and repeat. An entry counts if any of its copies is not zero.
absl::StatusOr<Matrix> MatrixOfSparseArrays(const SparseArrays& arrays, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_SPARSE_ARRAYS_H_
