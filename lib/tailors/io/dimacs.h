#ifndef TAILORS_IO_DIMACS_H_
#define TAILORS_IO_DIMACS_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The graphs of the DIMACS challenges: "p KIND vertices edges", then arcs ("a 1 2 7") or
// undirected edges ("e 1 2"; in PACE's files, "1 2"), with ids from 1.
bool IsDimacs(absl::string_view head);
absl::StatusOr<MatrixFile> ReadDimacs(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_DIMACS_H_
