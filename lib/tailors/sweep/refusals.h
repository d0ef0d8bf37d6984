#ifndef TAILORS_SWEEP_REFUSALS_H_
#define TAILORS_SWEEP_REFUSALS_H_

#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The points of a grid whose settings cannot go together, counted by their reason.
class Refusals {
 public:
  void Add(const absl::Status& status) {
    first_.Update(status);
    const std::string reason(status.message());
    ++(counts_.size() < kMostReasons || counts_.contains(reason) ? counts_[reason] : others_);
  }

  // OK if no point was refused.
  const absl::Status& first() const { return first_; }

  std::vector<std::string> Warnings() const {
    std::vector<std::string> warnings;
    warnings.reserve(counts_.size() + 1);
    for (const auto& [reason, count] : counts_)
      warnings.push_back(
          absl::StrCat("the sweep leaves out ", count, " of the grid's points: ", reason));
    if (others_ > 0)
      warnings.push_back(absl::StrCat("the sweep leaves out ", others_,
                                      " more of the grid's points, for other reasons"));
    return warnings;
  }

 private:
  // A reason may quote a point's own values, and so there may be one for each point.
  static constexpr size_t kMostReasons = 50;

  absl::Status first_;
  std::map<std::string, Count> counts_;
  Count others_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_REFUSALS_H_
