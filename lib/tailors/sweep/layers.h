// Files that hold many layers, of which a sweep takes each as a matrix.
#ifndef TAILORS_SWEEP_LAYERS_H_
#define TAILORS_SWEEP_LAYERS_H_

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/base/memo.h"
#include "tailors/io/checkpoint/bundle.h"
#include "tailors/io/matrix_file.h"
#include "tailors/study/network/outline.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

struct FoundLayers {
  std::vector<MatrixPath> matrices;
  std::vector<PassedOverGroup> passed_over;
  std::vector<std::pair<std::string, std::string>> width_tables;  // As in Bundle.
};

// A sweep splits only checkpoints into layers. A network splits any other archive too, and passes
// over embedding tables.
enum class LayersFor { kSweep, kNetwork };

// `matrices`, with each checkpoint replaced by its layers, called FILE/LAYER. The .npy files of one
// folder count as the tensors of one checkpoint. A checkpoint's shards are read through its index,
// if that is among `matrices`.
FoundLayers WithLayers(const std::vector<MatrixPath>& matrices, LayersFor purpose,
                       const ReadOptions& options);

// A warning, if one of the files seems to be the pruning mask of another. It would be read as a
// matrix of its own, and not be applied.
std::optional<std::string> WarningOfLooseMasks(const std::vector<MatrixPath>& matrices);

// The hash of the matrix's file. The layers of a checkpoint share their file's hash, which is
// computed again only if the file changes.
absl::StatusOr<std::string> HashOfInput(const MatrixPath& matrix);

// Reads a sweep's matrices, from any thread. It keeps the last checkpoints open, so that a layer
// costs only its own bytes.
class InputReader {
 public:
  absl::StatusOr<MatrixFile> Read(const MatrixPath& matrix, ReadOptions options);
  // As HashOfInput(), but the files of a checkpoint are looked at only once.
  absl::StatusOr<std::string> HashOf(const MatrixPath& matrix);

 private:
  using Key = std::pair<std::string, Count>;  // A path, and the memory that it was opened with.

  Memo<Key, absl::StatusOr<std::shared_ptr<const Bundle>>> bundles_;
  Memo<std::string, absl::StatusOr<std::string>> hashes_;
  std::mutex mutex_;  // Guards `last_`.
  Key last_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_LAYERS_H_
