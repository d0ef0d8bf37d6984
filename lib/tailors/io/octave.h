#ifndef TAILORS_IO_OCTAVE_H_
#define TAILORS_IO_OCTAVE_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The text that Octave's `save` writes. The matrix is the only sparse variable, or the only matrix;
// `options.member` names another.
bool IsOctaveText(absl::string_view head);
absl::StatusOr<MatrixFile> ReadOctaveText(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_OCTAVE_H_
