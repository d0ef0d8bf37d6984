#ifndef TAILORS_ENGINE_VERIFY_H_
#define TAILORS_ENGINE_VERIFY_H_

#include <string>
#include <vector>

#include "tailors/simulator/values.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

struct VariantCheck {
  bool counts_match() const { return simulated == modelled; }

  std::string variant;
  Tiling tiles;
  bool product_matches = false;  // That of a plain multiplication.
  NestCounts simulated;
  NestCounts modelled;
};

struct VerifyResult {
  bool ok() const {
    return std::ranges::all_of(results, [](const VariantCheck& check) {
      return check.product_matches && check.counts_match();
    });
  }

  WorkloadFacts workload;
  Settings settings;
  std::vector<VariantCheck> results;
};

inline constexpr Count kMaxSimulatedSteps = 10'000'000'000;

// `settings` as a verification runs them: with exact output counts.
Settings ForVerifying(Settings settings);

// Runs each variant through the simulator, and checks its product against a plain multiplication
// and its counts against the model. Refuses a variant whose simulation would take more than
// `max_steps` buffer reads and multiplies.
absl::StatusOr<VerifyResult> VerifyVariants(SharedWork& work, const Settings& given,
                                            Count max_steps = kMaxSimulatedSteps);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_VERIFY_H_
