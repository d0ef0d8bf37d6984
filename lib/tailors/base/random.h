#ifndef TAILORS_BASE_RANDOM_H_
#define TAILORS_BASE_RANDOM_H_

#include <cstdint>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The golden ratio's fractional part, out of 2⁶⁴ and 2³². Its multiples spread most evenly.
inline constexpr uint64_t kGolden64 = 0x9e3779b97f4a7c15;
inline constexpr uint32_t kGolden32 = kGolden64 >> 32;

// SplitMix64 (Steele, Lea and Flood, 2014). The standard library's and Abseil's
// distributions differ between versions; a seed must give the same result everywhere.
class Random {
 public:
  // Different streams of one seed are independent.
  explicit Random(uint64_t seed, uint64_t stream = 0) : state_(Mix(Mix(seed) + stream)) {}

  uint64_t Next() { return Mix(state_ += kGolden64); }

  // Uniform in [0, bound).
  uint64_t Below(uint64_t bound) { return static_cast<uint64_t>((Wide{Next()} * bound) >> 64); }

  // Uniform in [0, 1).
  double Unit() { return static_cast<double>(Next() >> 11) * 0x1p-53; }

 private:
  static uint64_t Mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  uint64_t state_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_RANDOM_H_
