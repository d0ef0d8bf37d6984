#ifndef TAILORS_REPORT_COMPARISON_COMPARED_ROW_H_
#define TAILORS_REPORT_COMPARISON_COMPARED_ROW_H_

#include "tailors/report/comparison/comparison.h"

namespace tailors::internal {

// The runs of one design on one matrix and machine. Each has one variant.
struct DesignRuns {
  // The result under free intersection, which for most designs is their only one.
  const VariantResult& IfFree() const { return (free ? free : charged)->results.at(0); }

  std::optional<RunResult> charged;
  std::optional<RunResult> free;
};

// The figures of one result, with their intervals. The caller fills in the row's design, point and
// gains.
ComparedRow RowOf(const RunResult& run, const VariantResult& result);

// The same, with the cost under free intersection. `runs.charged` must be there.
ComparedRow RowOf(const DesignRuns& runs);

// `with_free` says whether any design of the comparison pays for intersection.
RowGains GainsOf(const DesignRuns& runs, const DesignRuns& baseline, bool with_free);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_COMPARISON_COMPARED_ROW_H_
