#ifndef TAILORS_BASE_NUMBERS_H_
#define TAILORS_BASE_NUMBERS_H_

#include <cmath>
#include <cstdint>

namespace tailors::internal {

using Index = uint32_t;  // A row, column or tile coordinate.
using Count = uint64_t;  // A number of nonzeros, tiles, bytes or cycles.
__extension__ using Wide = unsigned __int128;

// The most rows or columns of a matrix, and the most nonzeros of one tile.
inline constexpr Index kMaxIndex = 0x7fffffff;

constexpr Count CeilDiv(Count a, Count b) { return a / b + (a % b != 0 ? 1 : 0); }

// A count that no longer fits sticks at this, so that a check of its limit still sees it.
inline constexpr Count kSaturated = ~Count{0};

constexpr Count Saturated(Wide value) {
  return value < kSaturated ? static_cast<Count>(value) : kSaturated;
}

// The square root, rounded down. Exact for values below 2^126.
inline Count FloorSqrt(Wide value) {
  auto root = static_cast<Count>(std::sqrt(static_cast<long double>(value)));
  while (Wide{root} * root > value) --root;
  while (Wide{root + 1} * (root + 1) <= value) ++root;
  return root;
}

// a / b, or `otherwise` when b is 0.
template <typename A, typename B>
double Ratio(A a, B b, double otherwise = 0) {
  return b == 0 ? otherwise : static_cast<double>(a) / static_cast<double>(b);
}

// Rounds a number above 0 to four significant digits, or to a whole number if that has more. This
// keeps a figure the same on computers whose pow() differs in the last bits.
inline double ToFourDigits(double value) {
  double scale = 1;
  while (value * scale < 1000) scale *= 10;
  return std::round(value * scale) / scale;
}

// Divides values up to kMaxIndex by one divisor with a multiply and a shift
// (Granlund and Montgomery, 1994).
class Divider {
 public:
  explicit Divider(Index divisor) {
    while ((Count{1} << (shift_ - 31)) < divisor) ++shift_;
    multiplier_ = static_cast<Index>(CeilDiv(Count{1} << shift_, divisor));
  }

  Index operator()(Index value) const {
    return static_cast<Index>((Count{value} * multiplier_) >> shift_);
  }

 private:
  Index shift_ = 31;
  Index multiplier_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_NUMBERS_H_
