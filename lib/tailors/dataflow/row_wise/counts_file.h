// The row-wise dataflow's part of a trace file. docs/formats.md sets it out.
#ifndef TAILORS_DATAFLOW_ROW_WISE_COUNTS_FILE_H_
#define TAILORS_DATAFLOW_ROW_WISE_COUNTS_FILE_H_

#include "tailors/trace/counts_format.h"

namespace tailors::internal::row_wise {

// These implement the methods of CountsFormat that have the same names.
void WriteCounts(const TilingTrace& tiles, Json& header, std::string& out);
absl::StatusOr<SharedCounts> ReadCounts(const TilingTrace& tiles, const Json& header, Count version,
                                        NumberReader& in);

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_COUNTS_FILE_H_
