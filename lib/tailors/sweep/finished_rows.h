#ifndef TAILORS_SWEEP_FINISHED_ROWS_H_
#define TAILORS_SWEEP_FINISHED_ROWS_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/report/documents/sweep_views.h"
#include "tailors/sweep/journal.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// The rows of a plan that some folders' journals have, whether or not their shards have finished.
class FinishedRows {
 public:
  // With `check_inputs`, a matrix's rows are left out if its file can be read and has changed since
  // they were computed. `plan` and `folders` must outlive this.
  FinishedRows(const Plan& plan, const std::vector<std::string>& folders, bool check_inputs);

  // Gives the next row and its point, in the order of the plan. False at the end.
  absl::StatusOr<bool> Next(std::string& row, size_t& point);
  // The input of the row that Next() gave last.
  size_t input() const { return input_; }

  // Call this after the last row. It fills in `summary` with how many rows each input has, and
  // which rows and shards are missing. Returns the errors that the shards recorded.
  std::vector<SweepError> Account(SweepSummary& summary) const;

 private:
  // Where an input's rows are.
  struct RowSource {
    const std::string* folder = nullptr;
    Outcome outcome;
  };

  RowSource SourceOfUnfinished(size_t input, const std::vector<std::string>& folders) const;

  const Plan& plan_;
  std::vector<RowSource> sources_;
  std::vector<Count> missing_shards_;
  std::vector<Count> found_;
  size_t input_ = 0;
  size_t point_ = 0;
  std::optional<Journal> journal_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FINISHED_ROWS_H_
