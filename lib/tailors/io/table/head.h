#ifndef TAILORS_IO_TABLE_HEAD_H_
#define TAILORS_IO_TABLE_HEAD_H_

#include <memory>
#include <string>
#include <vector>

#include "tailors/io/input.h"
#include "tailors/io/table/declarations.h"
#include "tailors/io/table/fields.h"

namespace tailors::internal {

// The top of a table: its comments, its header, and enough lines to tell what kind it is.
struct TableHead {
  struct Row {
    Count line = 0;
    Fields fields;
    char delimiter = kBlanks;  // Under a line of sizes, it may differ from the first line's.
  };

  // Passes over the comments at the top of `input`, and looks ahead for the rest. `wanted` are
  // names that mark a line as the header, besides the usual ones.
  static absl::StatusOr<TableHead> Read(Input& input, const Fields& wanted = {});

  Declarations declared;
  char delimiter = kBlanks;
  Fields names;           // Of the columns; empty if there is no header.
  bool titled = false;    // Some line of words stands above the data.
  std::vector<Row> rows;  // The first lines of data: at least one.
  bool whole = false;     // They are all that the file has.

  std::shared_ptr<const std::string> text;  // What the fields point into.
};

// Passes over what stands before `line`.
absl::Status SkipToLine(Input& input, Count line);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_HEAD_H_
