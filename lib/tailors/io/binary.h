// Numbers as binary files store them.

#ifndef TAILORS_IO_BINARY_H_
#define TAILORS_IO_BINARY_H_

#include <bit>
#include <cmath>
#include <optional>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// An unsigned integer of up to 8 bytes.
inline Count LoadUnsigned(absl::string_view bytes, bool big_endian) {
  Count value = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    value = value << 8 | static_cast<uint8_t>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

// Whether a float of up to 8 bytes is 0 or -0.
inline bool IsZeroFloat(absl::string_view bytes, bool big_endian) {
  const Count sign = Count{1} << (8 * bytes.size() - 1);
  return (LoadUnsigned(bytes, big_endian) & ~sign) == 0;
}

// A floating-point number of 4 or 8 bytes.
inline double LoadFloat(absl::string_view bytes, bool big_endian) {
  const Count bits = LoadUnsigned(bytes, big_endian);
  return bytes.size() == 4 ? double{std::bit_cast<float>(static_cast<uint32_t>(bits))}
                           : std::bit_cast<double>(bits);
}

// A float of 4 or 8 bytes, if it is a whole number of 0 or more.
inline std::optional<Count> LoadWholeFloat(absl::string_view bytes, bool big_endian) {
  const double value = LoadFloat(bytes, big_endian);
  if (!(value >= 0 && value < 0x1p53 && value == std::floor(value))) return std::nullopt;
  return static_cast<Count>(value);
}

}  // namespace tailors::internal

#endif  // TAILORS_IO_BINARY_H_
