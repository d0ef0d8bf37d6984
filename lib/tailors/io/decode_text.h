#ifndef TAILORS_IO_DECODE_TEXT_H_
#define TAILORS_IO_DECODE_TEXT_H_

#include <memory>

#include "tailors/io/input.h"

namespace tailors::internal {

// If the text of `input` is UTF-16 or UTF-32, or ends its lines with a lone carriage return,
// returns it as 8-bit text with newlines; otherwise null. Either way a byte-order mark is gone.
// Characters beyond ASCII stay distinct, but are not UTF-8.
absl::StatusOr<std::unique_ptr<Source>> DecodeText(Input& input);

}  // namespace tailors::internal

#endif  // TAILORS_IO_DECODE_TEXT_H_
