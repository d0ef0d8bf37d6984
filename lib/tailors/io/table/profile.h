#ifndef TAILORS_IO_TABLE_PROFILE_H_
#define TAILORS_IO_TABLE_PROFILE_H_

#include <span>
#include <vector>

#include "tailors/io/table/head.h"

namespace tailors::internal {

struct ColumnProfile {
  Count cells = 0;
  Count numbers = 0;
  Count ids = 0;  // Whole numbers of 0 or more.
  Count zeros = 0;
  Count pointed = 0;  // Spelt with a decimal point.
  Count grouped = 0;  // See MayGroupDigits().
  Count smallest_id = ~Count{0};
  Count largest_id = 0;
  bool constant = true;

  Count words() const { return cells - numbers; }
  bool all_ids() const { return ids == cells; }
  bool all_pointed() const { return pointed == cells; }
  // In a list of edges, few are at vertex 0. In a sparse matrix written in full, most cells are 0.
  bool often_zero() const { return 4 * zeros >= cells; }
};

// What the first lines of a table are like: the evidence for what kind it is.
struct TableProfile {
  // Of `rows` without their first `skipped` columns.
  TableProfile(std::span<const TableHead::Row> rows, size_t skipped);

  // The sum of one count over the columns.
  Count Total(Count ColumnProfile::*count) const;
  bool all_numbers() const {
    return Total(&ColumnProfile::numbers) == Total(&ColumnProfile::cells);
  }
  bool all_ids() const { return Total(&ColumnProfile::ids) == Total(&ColumnProfile::cells); }

  Count lines = 0;
  size_t width = 0;                    // The commonest number of columns.
  bool steady = true;                  // Every line has `width` columns.
  std::vector<ColumnProfile> columns;  // As many as the widest line has, and at least three.

  Count zero_pairs = 0;        // Lines that begin with two zeros.
  Count repeated_pairs = 0;    // Lines that begin as an earlier one does.
  bool first_distinct = true;  // No two lines have the same first field.
  bool first_counts = true;    // The first column is 0, 1, 2... or 1, 2, 3...
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_PROFILE_H_
