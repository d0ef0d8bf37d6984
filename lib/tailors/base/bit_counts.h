#ifndef TAILORS_BASE_BIT_COUNTS_H_
#define TAILORS_BASE_BIT_COUNTS_H_

#include <algorithm>
#include <array>
#include <span>

#include "tailors/base/numbers.h"

namespace tailors::internal {

using BitCounts = std::array<Count, 64>;

// For each of the 64 bits, in how many of `words` it is set: a positional population count. Eight
// counters of a byte each share a word, and are emptied before they can overflow.
inline BitCounts CountEachBit(std::span<const uint64_t> words) {
  constexpr uint64_t kLowBitOfEachByte = 0x0101010101010101;
  constexpr size_t kMostInAByte = 255;
  BitCounts counts{};
  while (!words.empty()) {
    const size_t taken = std::min(words.size(), kMostInAByte);
    std::array<uint64_t, 8> bytes{};
    for (const uint64_t word : words.first(taken)) {
      for (size_t bit = 0; bit < 8; ++bit) bytes[bit] += word >> bit & kLowBitOfEachByte;
    }
    for (size_t byte = 0; byte < 8; ++byte) {
      for (size_t bit = 0; bit < 8; ++bit) counts[8 * byte + bit] += bytes[bit] >> (8 * byte) & 255;
    }
    words = words.subspan(taken);
  }
  return counts;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_BIT_COUNTS_H_
