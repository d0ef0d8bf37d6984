#ifndef TAILORS_IO_SAFETENSORS_H_
#define TAILORS_IO_SAFETENSORS_H_

#include <string>
#include <vector>

#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// A model's weights in .safetensors: a JSON header, then the tensors in full. The matrix is the
// nonzeros of the only two-dimensional tensor, or of the one that `options.member` names.
bool IsSafetensors(absl::string_view head);
absl::StatusOr<MatrixFile> ReadSafetensors(Input& input, const ReadOptions& options);

struct Layer {
  std::string name;
  Count bytes = 0;
};

// The two-dimensional tensors of the file at `path`, in the order of its header. None if it is of
// another format, or its header cannot be read.
std::vector<Layer> LayersOf(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_IO_SAFETENSORS_H_
