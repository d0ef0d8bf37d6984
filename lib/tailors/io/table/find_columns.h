#ifndef TAILORS_IO_TABLE_FIND_COLUMNS_H_
#define TAILORS_IO_TABLE_FIND_COLUMNS_H_

#include <optional>
#include <string>

#include "tailors/io/table/column_names.h"
#include "tailors/io/table/sample.h"

namespace tailors::internal {

// The roles that the setting `columns`, or else the header, gives to the columns. Where neither
// does, the columns of a row index are skipped in `sample`.
absl::StatusOr<std::optional<ColumnRoles>> FindColumns(TableSample& sample,
                                                       const std::string& columns);

// Drops a first line of 0, 1, 2... if the lines below show it to be pandas' header for columns that
// have no names. Fails if they leave that open and `must_know`.
absl::Status DropNumberedHeader(TableSample& sample, bool must_know);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_FIND_COLUMNS_H_
