#ifndef TAILORS_BASE_BITS_H_
#define TAILORS_BASE_BITS_H_

#include <bit>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The number of set bits, by arithmetic that any processor has. The bits are summed in pairs, then
// in nibbles and bytes, and the multiply adds up the bytes.
constexpr Count SumBits(uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

// The number of set bits, for code outside the vector kernels. Baseline x86-64 has no popcount
// instruction, so std::popcount would call a library function for each word. Asking each time
// whether this processor has one costs far less, as the branch is always predicted.
inline Count CountBits(uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  if (!__builtin_cpu_supports("popcnt")) [[unlikely]]
    return SumBits(word);
  // `volatile` keeps the instruction behind the test.
  asm volatile("popcnt %0, %0" : "+r"(word) : : "cc");
  return word;
#else
  return static_cast<Count>(std::popcount(word));
#endif
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_BITS_H_
