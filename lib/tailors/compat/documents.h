#ifndef TAILORS_COMPAT_DOCUMENTS_H_
#define TAILORS_COMPAT_DOCUMENTS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/compat/tracer.h"
#include "tailors/study/paper/reproduce.h"

namespace tailors::internal::compat {

// Release 0.1.0 passed results around as JSON documents.

absl::StatusOr<Json> Run(Tracer& tracer, const Settings& settings);
absl::StatusOr<Json> Replay(const Trace& trace, const Settings& settings);
absl::StatusOr<Json> Verify(Tracer& tracer, Settings settings, Count max_steps);
absl::StatusOr<Json> FindSmallestBuffer(Tracer& tracer, const Settings& settings,
                                        const std::string& level, double share, Count min_capacity);

absl::StatusOr<Json> ReproduceOne(Tracer& tracer, const Settings& settings,
                                  const ReproduceOptions& options);
Json SummariseReproduction(const Json& matrices);
Json StudySwiftiles(const Pattern& operand, Count capacity, const TilerOptions& options,
                    Count seeds);
Json OccupancyJson(const Distribution& occupancies);

absl::StatusOr<Json> LoadDashboardData(const std::string& path);

// These take a document that lacks keys, and throw std::invalid_argument on a value of the wrong
// kind.
std::string RunTable(const Json& run);
std::string RunCsvRows(const Json& run);
std::string ReproduceTable(const Json& document);

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_DOCUMENTS_H_
