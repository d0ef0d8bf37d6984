#ifndef TAILORS_IO_TABLE_LAYOUT_H_
#define TAILORS_IO_TABLE_LAYOUT_H_

#include <optional>

#include "tailors/io/matrix_file.h"
#include "tailors/io/table/column_names.h"
#include "tailors/io/table/head.h"

namespace tailors::internal {

// How a table is to be read.
struct TableLayout {
  enum class Reader {
    kEdges,
    kDense,
    kLists,    // METIS or an adjacency list; only the whole file can tell.
    kFewRows,  // An edge index or a dense matrix; see io/array.h.
  };

  // Weighs, in this order: the flags, the header, the comments, the file's name and its numbers.
  static absl::StatusOr<TableLayout> Choose(const TableHead& head, const Input& input,
                                            const ReadOptions& options);

  Reader reader = Reader::kEdges;
  char delimiter = kBlanks;
  Declarations declared;
  Count first_line = 0;  // Of the data.
  size_t skipped = 0;    // Columns of a row index.
  size_t width = 0;      // Columns on a line, including the skipped ones.
  bool named = false;    // Vertices are words.

  // Of an edge list:
  ColumnRoles roles;
  bool matrix = false;        // Rows and columns are numbered apart, and zeros are dropped.
  bool may_be_wider = false;  // Whether a line of ids may differ from `width`.
  bool may_be_narrower = false;
  bool pointed_ids = false;       // "2.000" is then 2, and not 2,000.
  bool assumed = false;           // Only its numbers suggest that it is an edge list.
  bool may_be_two_kinds = false;  // Its header suggests two kinds of vertex.
  bool may_be_indexed = false;    // Its second and third columns could be the edge.

  // Of a dense table:
  bool empty_is_zero = false;
  size_t dropped = 0;            // Columns at the end of a line that are not read.
  bool sized = false;            // A line above it gives its rows, which are in `declared`.
  std::optional<size_t> packed;  // The column that holds whole rows, of `width` values each.

  std::vector<std::string> warnings;
};

// The refusal of text that may be Matrix Market without its banner.
absl::Status MayLackBanner();

// The refusal of an edge list whose first line may hold counts.
absl::Status MayBeCounted();

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_LAYOUT_H_
