#ifndef TAILORS_SWEEP_MOVED_ROWS_H_
#define TAILORS_SWEEP_MOVED_ROWS_H_

#include <map>
#include <string>
#include <vector>

#include "tailors/base/parallel.h"
#include "tailors/sweep/journal.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// The rows that a folder has for matrices that have since been moved or renamed. They are known by
// their files' hashes. All methods may be called from several threads.
class MovedRows {
 public:
  // `plan` must outlive this.
  MovedRows(const Plan& plan, const std::string& folder);

  // Whether the folder has no journal but those of the plan's own inputs.
  bool empty() const { return strays_.empty(); }

  // Takes out of `points` those that such a matrix with this hash has a row for, and hands each
  // row to `take`, with the input's present name and path.
  absl::Status Claim(
      size_t input, const std::string& hash, std::vector<size_t>& points,
      absl::FunctionRef<absl::Status(size_t point, const std::string& row)> take) const;

 private:
  struct Stray {
    std::string journal;
    std::string name;
    std::string member;
  };

  const Plan& plan_;
  std::vector<std::string> strays_;
  Lazy<std::multimap<std::string, Stray>> by_hash_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_MOVED_ROWS_H_
