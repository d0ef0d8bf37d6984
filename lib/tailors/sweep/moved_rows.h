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

  // Looks for rows of `input` in the journals of moved matrices whose file had this `hash`. Each
  // point that has a row there is removed from `points`, and the row is handed to `take`, with the
  // input's present name and path.
  absl::Status Claim(
      size_t input, const std::string& hash, std::vector<size_t>& points,
      absl::FunctionRef<absl::Status(size_t point, const std::string& row)> take) const;

 private:
  // A journal that belongs to none of the plan's inputs, and the matrix that its rows are of.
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
