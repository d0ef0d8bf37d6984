// A file that holds many layers, opened once so that each layer costs only its own bytes.
#ifndef TAILORS_IO_CHECKPOINT_BUNDLE_H_
#define TAILORS_IO_CHECKPOINT_BUNDLE_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/base/file_hashes.h"
#include "tailors/io/checkpoint/checkpoint.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

struct Layer {
  std::string name;
  Count bytes = 0;
  // Of a checkpoint's layer: how it is stored.
  std::optional<TensorLayer> stored{};
};

// Which archives are unpacked to look for layers: none, those that are not laid out as a graph
// benchmark, or all.
enum class Unpacking { kNone, kUnlessAGraph, kAny };

// All methods may be called from several threads.
class Bundle {
 public:
  // Opens a .safetensors file, the .index.json of a sharded one, a folder of .npy files, or a .npz,
  // zip or tar archive. Null if `path` is none of those, or plainly holds one matrix.
  static absl::StatusOr<std::shared_ptr<const Bundle>> Open(const std::string& path,
                                                            const ReadOptions& options,
                                                            Unpacking unpacking);

  virtual ~Bundle() = default;

  // The layer that `options.member` names, or the only one. Its origin lacks the path and the hash.
  virtual absl::StatusOr<MatrixFile> Read(const ReadOptions& options) const = 0;

  std::vector<Layer> layers;  // In the file's order.
  std::vector<PassedOverMember> passed_over;
  // The name and the text of each member of an archive for which IsWidthTable() holds.
  std::vector<std::pair<std::string, std::string>> width_tables;

 protected:
  // Adds the checkpoint's layers, and what it passes over.
  void List(const Checkpoint& checkpoint);
};

// Whether the name is that of a sharded checkpoint's index.
bool IsShardIndex(absl::string_view path);

// Whether the name is that of a table that gives each layer's N, the width of its B, such as DLMC's
// rn50_batchsizes.txt.
bool IsWidthTable(absl::string_view path);

// The files that hold the tensors of an index or of a folder. Any other `path` stands for itself.
absl::StatusOr<std::vector<std::string>> FilesOfTensors(const std::string& path);

// The hash of the file at `path`; for an index or a folder, that of its files' hashes.
absl::StatusOr<std::string> HashOfMatrixAt(const std::string& path, FileHashes& hashes);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_BUNDLE_H_
