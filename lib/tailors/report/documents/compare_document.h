#ifndef TAILORS_REPORT_DOCUMENTS_COMPARE_DOCUMENT_H_
#define TAILORS_REPORT_DOCUMENTS_COMPARE_DOCUMENT_H_

#include <string>

#include "tailors/report/comparison/comparison.h"
#include "tailors/report/documents/document.h"

namespace tailors::internal {

inline constexpr const char* kCompareSchema = "tailors.compare/1";

Json DocumentOf(const Comparison& comparison);
absl::StatusOr<Comparison> ReadComparison(const Json& document);

// The rows as a flat table, with a column for each axis of the grid.
std::string CsvOf(const Comparison& comparison);

// A Lineup as a sweep's plan stores it. Reading throws as nlohmann::json does.
Json JsonOf(const Lineup& lineup);
Lineup LineupFromJson(const Json& json);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_COMPARE_DOCUMENT_H_
