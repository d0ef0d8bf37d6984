#ifndef TAILORS_BASE_SIMD_H_
#define TAILORS_BASE_SIMD_H_

#include <array>
#include <cstddef>

// Highway compiles `kernel` once for each instruction set. This picks the version to call at
// CurrentVectorLevel().
#define TAILORS_DISPATCH(kernel)                                                       \
  ::tailors::internal::PickKernel<decltype(&HWY_STATIC_DISPATCH(kernel))>(             \
      {&HWY_STATIC_DISPATCH(kernel), HWY_CHOOSE_SSE4(kernel), HWY_CHOOSE_AVX2(kernel), \
       HWY_CHOOSE_AVX3(kernel)})

// Highway's headers compile the kernels, but the choice among them is made here: loading libhwy
// 1.0 calibrates a timer, which would add 4 ms to every start.
namespace tailors::internal {

// On ARM the baseline has NEON, and is the only level.
enum class VectorLevel : size_t { kBaseline, kSse4, kAvx2, kAvx512 };

// The processor's level, or the limit if that is lower.
VectorLevel CurrentVectorLevel();

// For tests of the narrower paths.
void LimitVectorLevel(VectorLevel limit);

template <typename Kernel>
Kernel PickKernel(const std::array<Kernel, 4>& by_level) {
  auto level = static_cast<size_t>(CurrentVectorLevel());
  while (by_level[level] == nullptr) --level;
  return by_level[level];
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SIMD_H_
