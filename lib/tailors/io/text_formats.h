#ifndef TAILORS_IO_TEXT_FORMATS_H_
#define TAILORS_IO_TEXT_FORMATS_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Tells the text formats apart by their first lines, and reads the matrix.
absl::StatusOr<MatrixFile> ReadTextMatrix(Input& input, const ReadOptions& options);

// Whether the lines of `head`, from a file called `name`, begin a DIMACS graph or a table of a
// known kind.
bool BeginsAMatrix(absl::string_view head, const std::string& name, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TEXT_FORMATS_H_
