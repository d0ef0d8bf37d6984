#ifndef TAILORS_REPORT_DOCUMENTS_TRACE_EXPORT_H_
#define TAILORS_REPORT_DOCUMENTS_TRACE_EXPORT_H_

#include "tailors/base/files.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// Every nonempty tile of every variant, level and operand: as a tailors.trace/1 document, or as
// CSV with a row a tile.
absl::Status ExportTraceJson(const Trace& trace, AtomicFile& out);
absl::Status ExportTraceCsv(const Trace& trace, AtomicFile& out);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_TRACE_EXPORT_H_
