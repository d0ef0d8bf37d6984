#ifndef TAILORS_IO_DIMACS_H_
#define TAILORS_IO_DIMACS_H_

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The graphs of the DIMACS challenges: "p KIND vertices edges", then arcs ("a 1 2 7") or
// undirected edges ("e 1 2"; in PACE's files, "1 2"), with ids from 1.
bool IsDimacs(absl::string_view head);
// The same, looking as far ahead in `input` as its opening comments go, up to 16 MiB.
absl::StatusOr<bool> IsDimacs(Input& input);

absl::StatusOr<MatrixFile> ReadDimacs(Input& input, const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_DIMACS_H_
