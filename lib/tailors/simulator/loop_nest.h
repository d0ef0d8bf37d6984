#ifndef TAILORS_SIMULATOR_LOOP_NEST_H_
#define TAILORS_SIMULATOR_LOOP_NEST_H_

#include <vector>

#include "tailors/matrix/workload.h"
#include "tailors/model/architecture.h"
#include "tailors/simulator/buffet.h"

namespace tailors::internal {

// A nonzero of Z, or a contribution to one.
struct Output {
  Index m = 0;
  Index n = 0;
  double value = 0;

  friend bool operator==(const Output&, const Output&) = default;
};

// The nonzeros that went into each buffer, and what the nest did with them.
struct NestCounts {
  Count dram_a = 0;
  Count dram_b = 0;
  Count glb_a = 0;
  Count glb_b = 0;
  Count spilled = 0;
  Count multiplies = 0;

  friend bool operator==(const NestCounts&, const NestCounts&) = default;
};

struct Simulation {
  NestCounts counts;
  std::vector<Output> product;  // Sorted by (m, n).
};

// An operand, rows × K, with values, in row-major order.
using Operand = std::vector<Element>;

// Gives each nonzero a whole value from 1 to 255, so that sums are exact in any order.
Operand WithValues(const Pattern& pattern, uint64_t seed);

// Walks ExTensor's loop nest one nonzero at a time. Each operand passes from DRAM through its GLB
// buffer and then through its PE buffer, and the product is made of what comes out. Without a
// `tiling`, the tiles are position-space ones of the buffers' sizes.
absl::StatusOr<Simulation> Simulate(const Operand& a, const Operand& b, Extents whole,
                                    const std::optional<Tiling>& tiling,
                                    const Architecture& architecture);

// The product by the schoolbook method, sorted by (m, n).
std::vector<Output> PlainProduct(const Operand& a, const Operand& b, Extents whole);

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_LOOP_NEST_H_
