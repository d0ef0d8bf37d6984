#ifndef TAILORS_MODEL_CACHE_MISSES_H_
#define TAILORS_MODEL_CACHE_MISSES_H_

#include <vector>

#include "tailors/model/cache_policy.h"

namespace tailors::internal {

// For each of `reads`, whether it misses a cache that is empty at first. A read is a place in
// `nonzeros`, which has the length of each row of B; no row that is read may be empty.
std::vector<bool> MissesOf(std::span<const Index> reads, std::span<const Index> nonzeros,
                           const CacheSpec& cache);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_CACHE_MISSES_H_
