#ifndef TAILORS_IO_TABLE_DETECT_READER_H_
#define TAILORS_IO_TABLE_DETECT_READER_H_

#include <string>

#include "tailors/io/table/layout.h"
#include "tailors/io/table/sample.h"

namespace tailors::internal {

// Which reader a table is for, where neither a flag nor its header says. Weighs its comments, then
// the file's `name`, then its first lines.
absl::StatusOr<TableLayout::Reader> DetectReader(TableSample& sample, const std::string& name,
                                                 Ids ids);

// Whether it begins a METIS graph, whose lines may all be as long as each other, like a table's.
bool BeginsMetis(const TableSample& sample, const std::string& name);

// Whether something other than its numbers marks it as an adjacency list.
bool IsMarkedAsAdjacency(const TableSample& sample, const std::string& name);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_DETECT_READER_H_
