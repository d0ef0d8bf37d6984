#ifndef TAILORS_REPORT_DOCUMENTS_CSV_H_
#define TAILORS_REPORT_DOCUMENTS_CSV_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// A CSV cell (RFC 4180). Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string CsvCell(const Json& value);

// A row of a document as cells, by the names of their columns. Nested keys are joined by
// underscores, and an interval becomes two cells.
Json FlatCells(const Json& row);

// The lines of a table whose columns are the keys of `columns`. A cell that a row lacks is empty.
std::string CsvHeaderOf(const Json& columns);
std::string CsvLineOf(const Json& cells, const Json& columns);

// The lines of a flat table of results: the header, and one row for each variant.
std::string RunCsvHeader();
std::string CsvRowsOf(const RunResult& run);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_CSV_H_
