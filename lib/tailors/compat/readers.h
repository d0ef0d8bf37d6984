#ifndef TAILORS_COMPAT_READERS_H_
#define TAILORS_COMPAT_READERS_H_

#include "tailors/io/table/read_table.h"

namespace tailors::internal::compat {

inline absl::StatusOr<MatrixFile> ReadEdgeList(Input& input, const ReadOptions& options) {
  return ReadTable(input, options);
}

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_READERS_H_
