#include "tailors/io/table/sample.h"

#include <algorithm>

#include "absl/strings/match.h"

namespace tailors::internal {

bool TableSample::MostlyWords(size_t column) const {
  return column < profile_.columns.size() &&
         2 * profile_.columns[column].words() > profile_.columns[column].cells;
}

bool TableSample::HasAttributes(size_t column) const {
  return std::any_of(rows_.begin(), rows_.end(), [&](const TableHead::Row& row) {
    return column < row.fields.size() && absl::StartsWith(row.fields[column], "{");
  });
}

bool TableSample::IsLabelledSquare() const {
  const Fields& names = head_.names;
  return names.size() > 2 && rows_.size() > 1 && names[1] == rows_[0].fields[0] &&
         names[2] == rows_[1].fields[0];
}

void TableSample::DropRow() {
  profile_ = ProfileBelowFirst();
  rows_ = rows_.subspan(1);
}

void TableSample::SkipColumns(size_t count) {
  if (std::exchange(skipped_, count) != count) profile_ = TableProfile(rows_, count);
}

}  // namespace tailors::internal
