#ifndef TAILORS_ENGINE_VERIFY_H_
#define TAILORS_ENGINE_VERIFY_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/simulator/values.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

struct CycleCheck {
  double error() const { return Ratio(modelled, simulated, 1) - 1; }

  Count simulated = 0;
  Count modelled = 0;
  Estimate modelled_count{};  // `modelled` with its interval.
  CyclesSpent simulated_spent{};
  CyclesSpent modelled_spent{};
};

struct VariantCheck {
  bool counts_match() const { return simulated == modelled; }

  std::string variant;
  Tiling tiles;
  // Whether the count simulator's product equals a plain multiplication's. Absent if it did not
  // run.
  std::optional<bool> product_matches;
  // If both simulators ran and only one agrees with the model, these are the counts of the one that
  // does not.
  NestCounts simulated;
  NestCounts modelled;
  std::optional<CycleCheck> cycles;
  std::vector<std::string> chosen_settings{};
};

struct VerifyResult {
  // Whether all counts and products match. The model's cycles are estimates, so they are not
  // judged.
  bool ok() const {
    return std::ranges::all_of(results, [](const VariantCheck& check) {
      return check.product_matches != false && check.counts_match();
    });
  }

  WorkloadFacts workload;
  Settings settings;
  std::vector<VariantCheck> results;
  std::vector<std::string> warnings{};  // About the machine's settings. They do not affect ok().
};

inline constexpr Count kMaxSimulatedSteps = 10'000'000'000;

struct VerifyRequest {
  Count max_steps = kMaxSimulatedSteps;  // Buffer reads and multiplies, for each variant.
  bool timing = false;                   // Run the machine in time.
  bool values = true;                    // Walk the nest with values, which takes much longer.
};

// `settings` as a verification runs them: with exact output counts.
Settings ForVerifying(Settings settings);

// Runs each variant through the simulators, and checks its product against a plain multiplication
// and its counts against the model. Refuses a variant that would take too many steps.
absl::StatusOr<VerifyResult> VerifyVariants(SharedWork& work, const Settings& given,
                                            const VerifyRequest& request = {});

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_VERIFY_H_
