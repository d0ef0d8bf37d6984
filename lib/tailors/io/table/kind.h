#ifndef TAILORS_IO_TABLE_KIND_H_
#define TAILORS_IO_TABLE_KIND_H_

#include "tailors/io/table/layout.h"
#include "tailors/io/table/profile.h"

namespace tailors::internal {

// What a table of numbers is, where neither names, comments nor flags say so. Where two readings
// remain, the error names them and the flags that choose.
absl::StatusOr<TableLayout::Reader> KindOf(const TableProfile& profile, bool whole_file);

// Whether the table is a sparse matrix written in full, going by its zeros.
bool IsMostlyZeros(const TableProfile& profile);

// Whether the first column may be a row index, before two of ids. The rest of the file must tell.
bool MayHaveRowIndex(const TableProfile& profile);

// Whether the middle of three columns of ids has far fewer than the others, as relations are fewer
// than entities.
bool MayBeTriples(const TableProfile& profile);

// The refusal of a table whose first column may be a row index.
absl::Status MayBeIndexed(const char* otherwise);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_KIND_H_
