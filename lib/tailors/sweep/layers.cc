#include "tailors/sweep/layers.h"

#include "tailors/base/file_hashes.h"
#include "tailors/base/files.h"
#include "tailors/io/read_matrix.h"
#include "tailors/io/safetensors.h"

namespace tailors::internal {

std::vector<MatrixPath> WithLayers(const std::vector<MatrixPath>& matrices) {
  std::vector<MatrixPath> all;
  for (const MatrixPath& matrix : matrices) {
    // Only a regular file has a size, and a pipe must not be read here.
    const std::vector<Layer> layers =
        matrix.bytes > 0 ? LayersOf(matrix.path) : std::vector<Layer>();
    if (layers.empty()) all.push_back(matrix);
    for (const Layer& layer : layers) {
      all.push_back(
          {matrix.path, absl::StrCat(matrix.name, "/", layer.name), layer.bytes, layer.name});
    }
  }
  return all;
}

absl::StatusOr<std::string> HashOfInput(const MatrixPath& matrix) {
  if (matrix.layer.empty()) return HashFile(matrix.path);
  static FileHashes hashes;  // The layers of one file all have its hash.
  return hashes.Of(matrix.path);
}

absl::StatusOr<MatrixFile> ReadInput(const MatrixPath& matrix, ReadOptions options) {
  if (matrix.layer.empty()) return ReadMatrix(matrix.path, options);
  options.member = matrix.layer;
  options.hash = false;
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, ReadMatrix(matrix.path, options));
  TAILORS_ASSIGN_OR_RETURN(file.origin.hash, HashOfInput(matrix));
  return file;
}

std::string JournalKey(const MatrixPath& matrix) {
  return matrix.layer.empty() ? matrix.path : absl::StrCat(matrix.path, "/", matrix.layer);
}

}  // namespace tailors::internal
