#ifndef TAILORS_BASE_SHUFFLE_H_
#define TAILORS_BASE_SHUFFLE_H_

#include "absl/container/flat_hash_map.h"
#include "tailors/base/random.h"

namespace tailors::internal {

// Draws distinct numbers below `size` uniformly: a Fisher-Yates shuffle that stores only what it
// has moved, so its cost follows the draws and not `size`.
class Shuffle {
 public:
  Shuffle(Count size, Random random) : left_(size), random_(random) {}

  Count left() const { return left_; }

  Count Next() {
    const Count place = random_.Below(left_--);
    const Count drawn = At(place);
    const Count last = At(left_);
    moved_[place] = last;
    return drawn;
  }

 private:
  Count At(Count place) const {
    const auto found = moved_.find(place);
    return found == moved_.end() ? place : found->second;
  }

  Count left_;
  Random random_;
  absl::flat_hash_map<Count, Count> moved_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SHUFFLE_H_
