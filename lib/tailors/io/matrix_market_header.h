#ifndef TAILORS_IO_MATRIX_MARKET_HEADER_H_
#define TAILORS_IO_MATRIX_MARKET_HEADER_H_

#include "tailors/io/input.h"
#include "tailors/matrix/compress.h"

namespace tailors::internal {

struct MatrixMarketHeader {
  bool array = false;
  int values = 1;  // Numbers that make up one value: 0 for a pattern, 2 for complex.
  Storage storage = Storage::kGeneral;
  bool skew = false;  // A skew-symmetric array leaves out the diagonal.
  bool synthetic = false;
  Count rows = 0;
  Count cols = 0;
  Count entries = 0;  // As stored.
  Count size_line = 0;
};

// Whether `line` is a banner, however it is indented, marked or cased.
bool IsMatrixMarketBanner(absl::string_view line);

// Reads up to and including the size line. Without a banner, the file is taken as general
// coordinates, with values if its first entry has them.
absl::StatusOr<MatrixMarketHeader> ReadMatrixMarketHeader(Input& input);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MATRIX_MARKET_HEADER_H_
