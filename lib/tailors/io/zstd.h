#ifndef TAILORS_IO_ZSTD_H_
#define TAILORS_IO_ZSTD_H_

#include <memory>

#include "tailors/io/input.h"

namespace tailors::internal {

// What the zstd frames of `input` hold, one after another. A frame's window may take up to
// `memory_bytes`. `input` must outlive the result.
absl::StatusOr<std::unique_ptr<Source>> Unzstd(Input& input, Count memory_bytes);

}  // namespace tailors::internal

#endif  // TAILORS_IO_ZSTD_H_
