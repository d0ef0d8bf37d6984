#ifndef TAILORS_IO_MATLAB_OCTAVE_H_
#define TAILORS_IO_MATLAB_OCTAVE_H_

#include <optional>
#include <string>

#include "tailors/io/input.h"

namespace tailors::internal {

// In a version 5 file, Octave marks a sparse logical matrix as a dense one of bytes, and matio then
// returns memory that it never filled. If the next variable of `input`, which is `bytes` long,
// could hold such a matrix, this consumes the variable, and returns it uncompressed and with its
// flags corrected.
absl::StatusOr<std::optional<std::string>> TakeMendedVariable(Input& input, Count bytes,
                                                              bool big_endian, Count memory_bytes);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATLAB_OCTAVE_H_
