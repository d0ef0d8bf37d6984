// An archive of layers, unpacked into memory once. Unlike a .safetensors file, it cannot be read a
// layer at a time.
#ifndef TAILORS_IO_CHECKPOINT_UNPACKED_ARCHIVE_H_
#define TAILORS_IO_CHECKPOINT_UNPACKED_ARCHIVE_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/bundle.h"

namespace tailors::internal {

// Opens a .npz or zip archive, or a tar archive that is plain or gzipped. Null if `path` is another
// kind of file, or holds one sparse matrix. It is also null if the archive is damaged or too large,
// since ReadMatrix() then gives a better error.
std::shared_ptr<const Bundle> UnpackArchive(const std::string& path, const ReadOptions& options,
                                            Unpacking unpacking);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_UNPACKED_ARCHIVE_H_
