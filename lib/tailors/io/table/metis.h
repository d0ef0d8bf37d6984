#ifndef TAILORS_IO_TABLE_METIS_H_
#define TAILORS_IO_TABLE_METIS_H_

#include "tailors/io/matrix_file.h"
#include "tailors/io/table/number_lines.h"

namespace tailors::internal {

struct MetisHeader {
  Count vertices = 0;
  Count edges = 0;
  Count leading = 0;  // Numbers before a line's first neighbour: a size, and weights.
  Count stride = 1;   // 2 if each neighbour has a weight.
};

inline bool HasMetisExtension(absl::string_view path) {
  return HasExtension(path, ".graph") || HasExtension(path, ".metis");
}

absl::StatusOr<MetisHeader> ParseMetisHeader(std::span<const Count> numbers);

// A METIS graph: "vertices edges [format [weights]]", then a line of neighbours, from 1, for each
// vertex. Sizes and weights are passed over. Errors name a line of `input`.
absl::StatusOr<MatrixFile> MetisGraph(const NumberLines& lines, const Input& input,
                                      const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_METIS_H_
