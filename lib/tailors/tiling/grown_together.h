#ifndef TAILORS_TILING_GROWN_TOGETHER_H_
#define TAILORS_TILING_GROWN_TOGETHER_H_

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "tailors/tiling/row_packer.h"

namespace tailors::internal {

inline constexpr size_t kMostStaysTogether = 64;

// Cuts A into DRT's tiles for each of up to 64 tiles of B, in one pass over A's rows. That is
// quicker than a MicroMeter if much of A is live in several of them. Adds the micro tiles that
// were measured to `seen`.
//
// Now and then go_on() is told how many PE tiles have been made since its last call. If it returns
// false the pass ends early, and its result must not be used.
std::vector<std::vector<GrownPeTile>> GrowTogether(const Pattern& a, const Growth& growth,
                                                   std::span<const GrownStay> stays,
                                                   MicroCounts& seen,
                                                   absl::FunctionRef<bool(Count)> go_on);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_GROWN_TOGETHER_H_
