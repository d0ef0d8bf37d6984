#ifndef TAILORS_IO_TABLE_COLUMN_NAMES_H_
#define TAILORS_IO_TABLE_COLUMN_NAMES_H_

#include <algorithm>
#include <optional>
#include <string>

#include "tailors/base/status.h"
#include "tailors/io/table/fields.h"

namespace tailors::internal {

// Which columns of a table hold what, from 0.
struct ColumnRoles {
  size_t from = 0;
  size_t to = 1;
  std::optional<size_t> value;    // Makes the table a matrix, whose zeros are dropped.
  std::optional<size_t> weight;   // An edge is there whatever its weight.
  std::optional<size_t> type;     // Says "Directed" or "Undirected".
  bool rows_and_columns = false;  // The names are a matrix's, not a graph's.
  bool two_kinds = false;         // Such as users and items, which are numbered apart.

  // How many columns a line must have.
  size_t needed() const { return std::max({from, to, value.value_or(0)}) + 1; }

  // The same columns, after `count` more on their left.
  ColumnRoles Shifted(size_t count) const;
};

// The roles that a header gives, if it names both ends of an edge or both a row and a column.
std::optional<ColumnRoles> RolesOf(const Fields& names);

// Whether pandas or R gives this name to a row index.
bool NamesAnIndex(absl::string_view name);

// Whether it is the header of a table of layers' sizes, such as "M,N,K" or SCALE-Sim's.
bool NamesLayerSizes(const Fields& names);

// Whether two names seem to be of different kinds of thing, unlike "gene1" and "gene2".
bool NameDifferentThings(absl::string_view first, absl::string_view second);

// Whether `name` is that of a row index, or is the name of a weight, a time or a relation.
bool NamesNoVertex(absl::string_view name);

// The setting `columns`: one of
//   "2,3" or "2,3,1"     the places, from 1, of the row, the column and perhaps the value
//   "user,item[,rating]" the same, by their names in `header`
//   "weight,row,col"     a header for a file that has none
absl::StatusOr<ColumnRoles> ParseColumns(const std::string& setting, const Fields& header);

// The column, if the setting `columns` gives just one, by its place or its name.
std::optional<size_t> ParseOneColumn(absl::string_view setting, const Fields& header);

// Whether the words of the setting `columns` are places, which count from 1. If one is 0, they are
// the names that pandas gives to unnamed columns.
bool AreColumnPlaces(const Fields& words);

// The form "N-" of the setting `columns` reads from column N on, and "N-M" reads a dense table up
// to column M.
struct ColumnRange {
  size_t skipped = 0;
  std::optional<size_t> last;  // From 1.
};
std::optional<ColumnRange> ParseColumnRange(absl::string_view setting);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_COLUMN_NAMES_H_
