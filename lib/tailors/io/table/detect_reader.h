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

// Whether `sample` begins a METIS graph. Its lines may all have the same length, as a table's do.
bool BeginsMetis(const TableSample& sample, const std::string& name);

// Whether the comments, the file's name or the punctuation mark `sample` as an adjacency list.
bool IsMarkedAsAdjacency(const TableSample& sample, const std::string& name);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_DETECT_READER_H_
