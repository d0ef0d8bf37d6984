#ifndef TAILORS_IO_READ_MATRIX_H_
#define TAILORS_IO_READ_MATRIX_H_

#include <string>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Reads a matrix of any supported format, packed in any supported way, telling them apart by
// content. The path "-" is standard input. Errors name the file, the line and the cause.
absl::StatusOr<MatrixFile> ReadMatrix(const std::string& path, const ReadOptions& options = {});

// The same for bytes in memory, called `name` in errors.
absl::StatusOr<MatrixFile> ParseMatrix(absl::string_view bytes, const std::string& name,
                                       const ReadOptions& options = {});

}  // namespace tailors::internal

#endif  // TAILORS_IO_READ_MATRIX_H_
