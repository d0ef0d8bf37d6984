#ifndef TAILORS_TRACE_LEB128_H_
#define TAILORS_TRACE_LEB128_H_

#include <algorithm>
#include <string>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"

// Unsigned LEB128 numbers, of which a trace file is made.
namespace tailors::internal {

inline void PutNumber(Count number, std::string& out) {
  for (; number >= 0x80; number >>= 7) out.push_back(static_cast<char>(number | 0x80));
  out.push_back(static_cast<char>(number));
}

// Reads numbers one after another. If a number is truncated or out of its range, ok() becomes
// false, and that read and all later ones return the least value allowed. So a caller can check
// ok() once, at the end.
class NumberReader {
 public:
  explicit NumberReader(absl::string_view bytes) : bytes_(bytes) {}

  Count Get(Count least = 0, Count most = ~Count{0}) {
    Count number = 0;
    for (int shift = 0; ok_ && !bytes_.empty() && shift < 64; shift += 7) {
      const auto byte = static_cast<uint8_t>(bytes_[0]);
      bytes_.remove_prefix(1);
      number |= Count{byte & 0x7fU} << shift;
      if (byte >= 0x80) continue;
      if (number >= least && number <= most) return number;
      break;
    }
    ok_ = false;
    return least;
  }

  Index GetIndex(Index least = 0) { return static_cast<Index>(Get(least, kMaxIndex)); }

  // Reads the length of a list whose items take at least `item_bytes` each. A length that the
  // remaining bytes could not hold is a fault, so a damaged file cannot cause a huge allocation.
  Count GetLength(size_t item_bytes) {
    return Get(0, (std::max<size_t>(bytes_.size(), 1) - 1) / item_bytes);
  }

  absl::string_view GetText() {
    const Count size = GetLength(1);
    const absl::string_view text = bytes_.substr(0, size);
    bytes_.remove_prefix(text.size());
    return text;
  }

  // Records a fault unless what was read `is_sound`.
  void Require(bool is_sound) { ok_ = ok_ && is_sound; }

  bool ok() const { return ok_; }
  bool empty() const { return bytes_.empty(); }

 private:
  absl::string_view bytes_;
  bool ok_ = true;
};

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_LEB128_H_
