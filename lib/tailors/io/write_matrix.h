#ifndef TAILORS_IO_WRITE_MATRIX_H_
#define TAILORS_IO_WRITE_MATRIX_H_

#include <string>

#include "tailors/base/status.h"
#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// Writes Matrix Market coordinates, with `comment` below the banner. A path that ends in .gz is
// compressed, and "-" is standard output.
absl::Status WriteMatrixMarket(const Pattern& pattern, absl::string_view comment,
                               const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_IO_WRITE_MATRIX_H_
