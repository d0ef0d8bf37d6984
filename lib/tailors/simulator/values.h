#ifndef TAILORS_SIMULATOR_VALUES_H_
#define TAILORS_SIMULATOR_VALUES_H_

#include <vector>

#include "tailors/matrix/pattern.h"
#include "tailors/model/waits.h"
#include "tailors/simulator/buffet.h"
#include "tailors/tiling/geometry.h"

// What goes into the simulation of any dataflow, and what comes out.
namespace tailors::internal {

// A nonzero of Z, or a contribution to one.
struct Output {
  Index m = 0;
  Index n = 0;
  double value = 0;

  friend bool operator==(const Output&, const Output&) = default;
};

// What a simulator counts: the nonzeros of each operand that came from DRAM and that went from the
// GLB to the PEs, the partial outputs that spilled, and the multiplies.
struct NestCounts {
  Count dram_a = 0;
  Count dram_b = 0;
  Count glb_a = 0;
  Count glb_b = 0;
  Count spilled = 0;
  Count multiplies = 0;
  Count merged = 0;  // The partial outputs that one pass of a merger left for another.

  friend bool operator==(const NestCounts&, const NestCounts&) = default;
};

// The answer of a count simulator.
struct Simulation {
  NestCounts counts;
  std::vector<Output> product;  // Sorted by (m, n).
};

// The answer of a time simulator.
struct TimedRun {
  NestCounts counts;
  double cycles = 0;
  double working = 0;  // The cycles in which the average PE takes a step.
  Waits waits{};
};

// An operand's nonzeros with their values, in row-major order. A is held as M × K, and B as N × K.
using Operand = std::vector<Element>;

// Gives each nonzero a whole value from 1 to 255, so that sums are exact in any order.
Operand WithValues(const Pattern& pattern, uint64_t seed);

// The product by the schoolbook method, sorted by (m, n).
std::vector<Output> PlainProduct(const Operand& a, const Operand& b, Extents whole);

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_VALUES_H_
