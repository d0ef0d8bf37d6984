#ifndef TAILORS_BASE_UNICODE_H_
#define TAILORS_BASE_UNICODE_H_

#include <string>

#include "tailors/base/status.h"

namespace tailors::internal {

struct Encoding {
  const char* name = "UTF-8";  // As iconv knows it.
  size_t unit_bytes = 1;
  bool big_endian = false;
  size_t mark_bytes = 0;  // The length of the byte-order mark.
};

// The encoding of a text that begins with `head`: from its byte-order mark or, for UTF-16
// without one, from the zero bytes of its first characters.
Encoding DetectEncoding(absl::string_view head);

// A small text file, as UTF-8.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_UNICODE_H_
