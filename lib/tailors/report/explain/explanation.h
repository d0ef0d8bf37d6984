#ifndef TAILORS_REPORT_EXPLAIN_EXPLANATION_H_
#define TAILORS_REPORT_EXPLAIN_EXPLANATION_H_

#include <optional>
#include <string>

#include "tailors/engine/result.h"

namespace tailors::internal {

inline constexpr const char* kHeadlineVariant = "overbooked";
inline constexpr const char* kHeadlineBaseline = "prescient";
// This variant is far slower than the rest, so it is not explained against prescient, and its tiles
// are not mapped beside theirs.
inline constexpr const char* kDenseVariant = "naive";

// The result of that name; or null.
const VariantResult* FindResult(const RunResult& run, absl::string_view variant);

// Overbooked over prescient, if the run has both.
std::optional<Gain> HeadlineOf(const RunResult& run);

// Why a variant takes the time that it does. It is worked out from the result's figures alone, so
// stored results have one too.
struct Explanation {
  std::string reason;  // The main one in a few words, the same for any matrix.
  std::string text;    // Whole sentences, with this result's figures.
};

// Explains a result from its own figures, and so says the same whatever else was run.
Explanation ExplainAlone(const RunResult& run, const VariantResult& result);

// How a result compares with a baseline, which may be of another run on the same matrix. The text
// calls the baseline `name`. If their times are equal, `reason` is empty. If they differ by under
// 2%, it is the reason that ExplainAlone() gives.
Explanation ExplainAgainst(const RunResult& run, const VariantResult& result,
                           const RunResult& baseline_run, const VariantResult& baseline,
                           absl::string_view name);

// The comparison with prescient, and then the result's own explanation. Prescient and naive have
// only the latter.
Explanation Explain(const RunResult& run, const VariantResult& result);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_EXPLANATION_H_
