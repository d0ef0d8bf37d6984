// A checkpoint whose tensors lie unpacked on disk, so that only its headers need be read at first.
#ifndef TAILORS_IO_CHECKPOINT_TENSOR_FILES_H_
#define TAILORS_IO_CHECKPOINT_TENSOR_FILES_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/bundle.h"

namespace tailors::internal {

// Opens a .safetensors file, the index of a sharded one, or a folder of .npy files. Null if `path`
// is another kind of file.
absl::StatusOr<std::shared_ptr<const Bundle>> OpenTensorFiles(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_TENSOR_FILES_H_
