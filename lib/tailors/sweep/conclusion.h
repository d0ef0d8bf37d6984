#ifndef TAILORS_SWEEP_CONCLUSION_H_
#define TAILORS_SWEEP_CONCLUSION_H_

#include <optional>
#include <span>

#include "tailors/report/comparison/comparison_builder.h"
#include "tailors/report/network/network_builder.h"
#include "tailors/sweep/plan.h"

namespace tailors::internal {

// Builds the overall result of a sweep from its rows: a comparison of designs, or a network's
// totals. For a plain sweep it does nothing.
class Conclusion {
 public:
  explicit Conclusion(const Plan& plan) {
    if (plan.network) {
      network_.emplace(*plan.network, plan.lineup);
    } else if (plan.lineup) {
      comparison_.emplace(*plan.lineup);
    }
  }

  // Rows must come in the order of the plan. Returns whether the run belongs in the list `layers`
  // of network.json.
  bool Add(size_t input, size_t point, RunResult run) {
    if (network_) return network_->Add(input, point, run);
    if (comparison_) comparison_->Add(point, std::move(run));
    return false;
  }

  // Puts the result in `summary`, which FinishedRows::Account() must have filled in.
  void Finish(SweepSummary& summary, std::span<const SweepError> errors) && {
    if (network_) summary.network = std::move(*network_).Finish(summary, errors);
    if (comparison_) summary.comparison = std::move(*comparison_).Finish(summary, errors);
  }

 private:
  std::optional<ComparisonBuilder> comparison_;
  std::optional<NetworkBuilder> network_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_CONCLUSION_H_
