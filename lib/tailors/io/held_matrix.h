#ifndef TAILORS_IO_HELD_MATRIX_H_
#define TAILORS_IO_HELD_MATRIX_H_

#include <map>
#include <string>

#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

// A matrix that the caller holds in memory, as NumPy or SciPy does.
struct HeldMatrix {
  std::string format;  // One of SparseArrays'; or "dense", whose one array is "data".
  Count rows = 0;
  Count cols = 0;
  std::map<std::string, NpyArray> arrays;
};

// Gives what the same arrays in a .npz or .npy file give, except that a dense array is never taken
// for a list of edges unless the options say so. It has no path, and its hash is of its pattern.
absl::StatusOr<MatrixFile> ReadHeld(const HeldMatrix& held, const std::string& name,
                                    const ReadOptions& options);

// The hash that stands in for a file's. The pattern must not be dense().
std::string HashOfPattern(const Pattern& pattern);

}  // namespace tailors::internal

#endif  // TAILORS_IO_HELD_MATRIX_H_
