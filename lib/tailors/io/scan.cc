#include "tailors/io/scan.h"

#include "tailors/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tailors/io/scan.cc"
#include "hwy/foreach_target.h"  // Compiles this file once for each instruction set.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace tailors::internal::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// A bit for each of 64 bytes: whether it is a newline.
HWY_INLINE uint64_t NewlineBits(const uint8_t* bytes) {
  const hn::CappedTag<uint8_t, 64> lanes;
  uint64_t bits = 0;
  for (size_t i = 0; i < 64; i += hn::Lanes(lanes)) {
    uint64_t part = 0;
    hn::StoreMaskBits(lanes, hn::Eq(hn::LoadU(lanes, bytes + i), hn::Set(lanes, '\n')),
                      reinterpret_cast<uint8_t*>(&part));
    if constexpr (std::endian::native == std::endian::big) part = __builtin_bswap64(part);
    bits |= part << i;
  }
  return bits;
}

size_t FindNewlinesKernel(const char* text, size_t size, uint32_t* positions) {
  size_t count = 0;
  for (uint32_t block = 0; block < size; block += 64) {
    uint64_t bits = NewlineBits(reinterpret_cast<const uint8_t*>(text) + block);
    uint32_t* out = positions + count;
    count += hwy::PopCount(bits);
    // Six at a time whether or not there are six, which keeps the branch predictable.
    do {
      for (int i = 0; i < 6; ++i) {
        *out++ = block + static_cast<uint32_t>(__builtin_ctzll(bits | uint64_t{1} << 63));
        bits &= bits - 1;
      }
    } while (bits != 0);
  }
  return count;
}

}  // namespace tailors::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailors::internal {

size_t FindNewlines(const char* text, size_t size, uint32_t* positions) {
  return TAILORS_DISPATCH(FindNewlinesKernel)(text, size, positions);
}

}  // namespace tailors::internal
#endif
