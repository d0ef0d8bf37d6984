#ifndef TAILORS_REPORT_EXPLAIN_HEADLINE_H_
#define TAILORS_REPORT_EXPLAIN_HEADLINE_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/engine/result.h"

namespace tailors::internal {

// What a reader must see first: overbooked over prescient, if the run has both, and then whatever
// would change that figure most. Each is a line without a line break.
std::vector<std::string> HeadlineLinesOf(const RunResult& run);

// The line among those which says that intersection is free. Nothing if it is charged, or is not
// needed.
std::optional<std::string> FreeIntersectionLine(const RunResult& run);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_EXPLAIN_HEADLINE_H_
