#ifndef TAILORS_TILING_LIVE_KS_H_
#define TAILORS_TILING_LIVE_KS_H_

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "tailors/tiling/layout.h"

namespace tailors::internal {

// Tells whether a k coordinate lies in a live row of micro tiles of one of DRT's tiles of B (see
// GrownStay::live). A's nonzeros at any other k are not fetched for that tile.
class LiveKs {
 public:
  // `lookups` is about how many calls of Has() will follow. If they are enough to repay it, a
  // bitmap is built. Otherwise each call is a binary search.
  LiveKs(const GrownStay& stay, Count lookups)
      : live_(stay.live), first_(stay.k.begin / Growth::kMicroSide) {
    constexpr Count kStepsPerSearch = 16;
    const size_t words = (stay.k.end / Growth::kMicroSide - first_) / 64 + 1;
    if (kStepsPerSearch * lookups < live_.size() + words) return;
    bits_.resize(words);
    // Each word is built in a register, since consecutive stores to one word would wait for each
    // other.
    uint64_t bits = 0;
    Index previous = 0;
    for (const Index micro : live_) {
      const Index word = (micro - first_) / 64;
      bits = (bits & -static_cast<uint64_t>(std::exchange(previous, word) == word)) |
             uint64_t{1} << ((micro - first_) % 64);
      bits_[word] = bits;
    }
  }

  // `k` must lie in the stay's range of K.
  bool Has(Index k) const {
    const Index micro = k / Growth::kMicroSide;
    if (bits_.empty()) return std::ranges::binary_search(live_, micro);
    return (bits_[(micro - first_) / 64] >> ((micro - first_) % 64) & 1) != 0;
  }

 private:
  std::span<const Index> live_;
  Index first_;
  std::vector<uint64_t> bits_;
};

}  // namespace tailors::internal

#endif  // TAILORS_TILING_LIVE_KS_H_
