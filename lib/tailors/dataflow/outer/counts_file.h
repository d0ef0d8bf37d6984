// The outer product's part of a trace file. docs/formats.md sets it out.
#ifndef TAILORS_DATAFLOW_OUTER_COUNTS_FILE_H_
#define TAILORS_DATAFLOW_OUTER_COUNTS_FILE_H_

#include "tailors/trace/counts_format.h"

namespace tailors::internal::outer {

// These implement the methods of CountsFormat that have the same names.
void WriteCounts(const TilingTrace& tiles, std::string& out);
absl::StatusOr<SharedCounts> ReadCounts(NumberReader& in);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_COUNTS_FILE_H_
