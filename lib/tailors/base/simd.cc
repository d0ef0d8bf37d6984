#include "tailors/base/simd.h"

#include <algorithm>
#include <atomic>

namespace tailors::internal {
namespace {

VectorLevel DetectVectorLevel() {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt"))
    return VectorLevel::kBaseline;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("fma")) {
    return VectorLevel::kSse4;
  }
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw")) {
    return VectorLevel::kAvx2;
  }
  return VectorLevel::kAvx512;
#else
  return VectorLevel::kBaseline;
#endif
}

std::atomic<VectorLevel>& ChosenLevel() {
  static std::atomic<VectorLevel> level = DetectVectorLevel();
  return level;
}

}  // namespace

VectorLevel CurrentVectorLevel() { return ChosenLevel().load(std::memory_order_relaxed); }

void LimitVectorLevel(VectorLevel limit) { ChosenLevel() = std::min(limit, DetectVectorLevel()); }

}  // namespace tailors::internal
