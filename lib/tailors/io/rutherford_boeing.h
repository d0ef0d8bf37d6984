#ifndef TAILORS_IO_RUTHERFORD_BOEING_H_
#define TAILORS_IO_RUTHERFORD_BOEING_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Rutherford-Boeing and Harwell-Boeing files, assembled. Right-hand sides are passed over.
bool IsRutherfordBoeing(absl::string_view head);
absl::StatusOr<MatrixFile> ReadRutherfordBoeing(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_RUTHERFORD_BOEING_H_
