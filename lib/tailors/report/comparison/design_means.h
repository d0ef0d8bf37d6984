#ifndef TAILORS_REPORT_COMPARISON_DESIGN_MEANS_H_
#define TAILORS_REPORT_COMPARISON_DESIGN_MEANS_H_

#include <span>

#include "tailors/report/comparison/comparison.h"

namespace tailors::internal {

// Fills in the figures of `design` that are taken over the matrices. `rows` has one row, with its
// gains, for each of them.
void PutMeans(std::span<const ComparedRow* const> rows, ComparedDesign& design);

// Sets `on_pareto_front` of each design. A design is on the front unless another is at least as
// good in area, energy and time, and better in one of them.
void MarkParetoFront(std::vector<ComparedDesign*> designs);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_COMPARISON_DESIGN_MEANS_H_
