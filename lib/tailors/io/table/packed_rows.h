// Dense tables that have each row in one field: as a string of digits, "0110", or as a list of
// numbers, "0,1,1,0", beside other columns such as an id and a label.

#ifndef TAILORS_IO_TABLE_PACKED_ROWS_H_
#define TAILORS_IO_TABLE_PACKED_ROWS_H_

#include <optional>

#include "tailors/io/table/sample.h"

namespace tailors::internal {

// Replaces `values` with those of the row in `field`.
void UnpackRow(absl::string_view field, Fields& values);

// Whether that column holds such rows, below the first line.
bool HoldsPackedRows(const TableSample& sample, size_t column);

// The median number of values in its fields, so that a row with more or fewer is the one at fault.
size_t UsualPackedWidth(const TableSample& sample, size_t column);

// The column that holds the rows, if one does. Fails if the table may be something else, unless
// the user has said that it is `dense`. The first line may be a header or give the size.
absl::StatusOr<std::optional<size_t>> FindPackedColumn(const TableSample& sample, bool dense);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_PACKED_ROWS_H_
