#include "tailors/io/table/find_columns.h"

#include <algorithm>

#include "tailors/io/table/kind.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// R's write.table, and pandas with blanks for delimiters, give the row index no name.
absl::StatusOr<size_t> UnnamedColumns(const TableSample& sample) {
  const TableProfile& profile = sample.profile();
  const size_t names = sample.head().names.size();
  if (!sample.head().titled || names < 2 || names + 1 != profile.width || !profile.steady ||
      !profile.first_distinct)
    return 0;
  if (profile.first_counts || profile.columns[0].words() > 0) return 1;
  if (names == 2 && !profile.columns[2].all_ids()) return 0;  // An unnamed weight.
  return Failure("the header names ", names, " columns and the lines have ", profile.width,
                 ", so the first may be a row index (--columns 2,3) or a vertex (--columns 1,2)");
}

bool CountsFromZero(const Fields& fields) {
  Count next = 0;
  return std::all_of(fields.begin(), fields.end(),
                     [&](absl::string_view field) { return field == absl::StrCat(next++); });
}

}  // namespace

absl::StatusOr<std::optional<ColumnRoles>> FindColumns(TableSample& sample,
                                                       const std::string& columns) {
  const TableHead& head = sample.head();
  if (const std::optional<ColumnRange> range = ParseColumnRange(columns)) {
    sample.SkipColumns(range->skipped);
    return std::nullopt;
  }
  if (!columns.empty()) {
    TAILORS_ASSIGN_OR_RETURN(const ColumnRoles roles, ParseColumns(columns, head.names));
    const bool by_header = !IsDigit(columns[0]) && roles.needed() <= head.names.size();
    return roles.Shifted(by_header ? UnnamedColumns(sample).value_or(0) : 0);
  }
  TAILORS_ASSIGN_OR_RETURN(size_t index_columns, UnnamedColumns(sample));
  // "Source node Target node" has more words than there are columns.
  const bool names_fit =
      head.delimiter != kBlanks || head.names.size() <= sample.profile().columns.size();
  const std::optional<ColumnRoles> roles = RolesOf(head.names);
  if (roles && names_fit && !sample.IsLabelledSquare()) return roles->Shifted(index_columns);
  if (index_columns == 0) {
    while (index_columns + 2 < head.names.size() && NamesAnIndex(head.names[index_columns]))
      ++index_columns;
    if (sample.IsLabelledSquare()) index_columns = 1;
  }
  sample.SkipColumns(index_columns);
  return std::nullopt;
}

absl::Status DropNumberedHeader(TableSample& sample, bool must_know) {
  const size_t width = sample.first().size();
  if (sample.head().titled || sample.skipped() > 0 || sample.rows().size() < 2 || width < 2 ||
      !sample.profile().steady || !CountsFromZero(sample.first()))
    return absl::OkStatus();
  const TableProfile rest = sample.ProfileBelowFirst();
  const auto spelt_otherwise = [&](const ColumnProfile& column) {
    return column.cells > 1 && (column.all_pointed() || column.ids == 0);
  };
  const bool unit_weights =
      width == 3 && rest.lines >= 4 && rest.columns[2].constant && rest.columns[2].largest_id == 1;
  const bool sparser = (width > 2 && IsMostlyZeros(rest)) ||
                       (width > 4 && 2 * rest.Total(&ColumnProfile::zeros) > 3 * rest.lines);
  if (std::any_of(rest.columns.begin(), rest.columns.end(), spelt_otherwise) || unit_weights ||
      sparser) {
    sample.DropRow();
  } else if (must_know && width > 3 && !sample.profile().first_counts) {
    return Failure(
        "this line counts from 0, so it may be pandas' header, which header=False leaves out; or "
        "data (--format dense, or --format edges)");
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
