#ifndef TAILORS_BASE_BITS_H_
#define TAILORS_BASE_BITS_H_

#include <bit>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The number of set bits, for code outside the vector kernels. Baseline x86-64 has no popcount
// instruction, so std::popcount would call a library function for each word. There the bits are
// summed in pairs, then in nibbles and bytes, and the multiply adds up the bytes.
constexpr Count CountBits(uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
#else
  return static_cast<Count>(std::popcount(word));
#endif
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_BITS_H_
