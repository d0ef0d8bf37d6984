#ifndef TAILORS_REPORT_COMPARISON_COMPARISON_BUILDER_H_
#define TAILORS_REPORT_COMPARISON_COMPARISON_BUILDER_H_

#include <vector>

#include "tailors/report/comparison/compared_row.h"
#include "tailors/report/documents/sweep_views.h"

namespace tailors::internal {

// Makes a comparison of the rows of a sweep that has a Lineup.
class ComparisonBuilder {
 public:
  explicit ComparisonBuilder(Lineup lineup);

  // `point` is the row's place among the sweep's points. The rows of a matrix must come together,
  // in that order.
  void Add(size_t point, RunResult run);

  Comparison Finish(const SweepSummary& summary, std::span<const SweepError> errors) &&;

 private:
  // Makes the rows of the runs in hand, which are those of one matrix on one machine.
  void EndMachine();
  void EndMatrix();
  void PutDesigns();

  Lineup lineup_;
  size_t baseline_ = 0;
  std::vector<Lineup::Slot> slots_;
  Comparison comparison_;
  // Each design on each machine. PutDesigns() adds their means.
  std::vector<ComparedDesign> designs_;
  // For each matrix that has every result, the index of its first row. Its other rows follow, in
  // the order of `designs_`.
  std::vector<size_t> first_rows_;

  // The matrix in hand.
  std::optional<std::string> matrix_;
  size_t first_row_ = 0;
  size_t machine_ = 0;
  std::vector<DesignRuns> runs_;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_COMPARISON_COMPARISON_BUILDER_H_
