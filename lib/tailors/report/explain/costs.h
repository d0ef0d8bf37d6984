#ifndef TAILORS_REPORT_EXPLAIN_COSTS_H_
#define TAILORS_REPORT_EXPLAIN_COSTS_H_

#include <string>
#include <vector>

#include "tailors/report/explain/cycle_parts.h"

namespace tailors::internal {

// One cause of a resource's busy time in one result, with the words for it.
struct Cost {
  std::string reason;  // "passes over A".
  const char* less;    // "fewer", or "less".
  std::string figure;  // Its size, such as the number of passes.
  double cycles = 0;
  bool is_wait = false;
  // The passes over an operand, if that is what `figure` counts. The cycles of one pass depend on
  // the tiles.
  double passes = 0;
};

// The parts of the time that one resource is busy. Every result lists the same parts in the same
// order.
std::vector<Cost> CostsOf(const RunResult& run, const VariantResult& result, Resource resource);

// The resource behind one part of `cycles_spent`. Waiting for room for outputs counts as DRAM's,
// since that room is made by writing outputs to DRAM.
Resource ResourceOf(size_t part);

// The resource behind the largest part of `cycles`, in which the waits for DRAM and for room count
// as one.
Resource ResourceOfTheLargest(std::array<double, kActivities.size()> cycles);

// The bytes of bumped data that come from `parent`, DRAM or the GLB, more than once.
double RefetchedBytes(const VariantResult& result, Resource parent);

// A mean that may be small or large: "2.4" or "1,250".
std::string RoughCount(double count);

// In words, what the GLB fetches again from DRAM.
const char* WhatIsRefetched(const Architecture& machine);

// The nonzeros of the whole operand.
double NonzerosOf(const RunResult& run, Side side);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_COSTS_H_
