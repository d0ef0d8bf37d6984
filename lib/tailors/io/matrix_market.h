#ifndef TAILORS_IO_MATRIX_MARKET_H_
#define TAILORS_IO_MATRIX_MARKET_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Reads Matrix Market coordinates or an array, of any field and symmetry.
absl::StatusOr<MatrixFile> ReadMatrixMarket(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATRIX_MARKET_H_
