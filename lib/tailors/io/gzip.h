#ifndef TAILORS_IO_GZIP_H_
#define TAILORS_IO_GZIP_H_

#include <memory>
#include <string>

#include "tailors/io/input.h"

namespace tailors::internal {

bool IsGzip(absl::string_view head);

// What the gzip members of `input` hold, one after another. `input` must outlive the result.
std::unique_ptr<Source> Gunzip(Input& input);

// `bytes`, of less than 2 GiB, as one gzip member.
std::string Gzip(absl::string_view bytes);

}  // namespace tailors::internal

#endif  // TAILORS_IO_GZIP_H_
