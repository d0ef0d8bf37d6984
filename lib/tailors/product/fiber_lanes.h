#ifndef TAILORS_PRODUCT_FIBER_LANES_H_
#define TAILORS_PRODUCT_FIBER_LANES_H_

#include <array>
#include <span>
#include <vector>

#include "tailors/product/fiber_pairs.h"

namespace tailors::internal {

// Up to 32 fibers side by side, each in a lane of a vector. One pass over another fiber gives every
// lane's SkipAheadSteps() with that fiber.
class FiberLanes {
 public:
  static constexpr size_t kLanes = 32;

  // Replaces the fibers. Some may be empty. They must outlive the calls below.
  void Load(std::span<const Fiber> fibers);

  // Adds `weight` times each lane's steps with `other` to sums[lane]. `sums` has kLanes elements.
  void AddSteps(Fiber other, double weight, double* sums) const;

  // The tables that the kernels read. The lanes' distinct coordinates are numbered in rising order.
  struct Tables {
    // 64 bits of a set, and how many bits of the set come before them.
    struct Word {
      uint64_t bits = 0;
      Index before = 0;
    };
    struct alignas(2 * kLanes) Row {
      std::array<int16_t, kLanes> of_lane;
    };

    Index first = 0;  // The least coordinate, and one past the greatest.
    Index end = 0;
    // The coordinates, counted from `first`, as a bitmap of which only the nonempty words are kept.
    // `index` has a bit for each word. Both end with a word that stands for what lies beyond.
    std::vector<Word> index;
    std::vector<Word> words;
    // For each coordinate, and then for the end: how many of each lane's coordinates are below it.
    std::vector<Row> ranks;
    // How far each rank is past the last entry of its lane's skip table at or before it. It is
    // filled only if `has_gaps`: some lane's fiber is too long for its skip table to hold every
    // position.
    std::vector<Row> past_entry;
    bool has_gaps = false;
  };

 private:
  std::vector<Fiber> fibers_;
  std::vector<size_t> too_long_;  // Lanes too long for the tables. SkipAheadSteps() counts them.
  Tables tables_;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_FIBER_LANES_H_
