#include "tailors/io/table/profile.h"

#include <algorithm>
#include <map>

#include "absl/container/flat_hash_set.h"

namespace tailors::internal {

TableProfile::TableProfile(std::span<const TableHead::Row> rows, size_t skipped)
    : lines(rows.size()), columns(3) {
  std::map<size_t, Count> lines_of_width;
  absl::flat_hash_set<absl::string_view> firsts;
  absl::flat_hash_set<std::pair<absl::string_view, absl::string_view>> pairs;
  Fields tops;  // The first field seen in each column.
  Count counter = 0;
  for (const TableHead::Row& row : rows) {
    const auto fields = std::span(row.fields).subspan(std::min(skipped, row.fields.size()));
    ++lines_of_width[fields.size()];
    columns.resize(std::max(columns.size(), fields.size()));
    for (size_t i = 0; i < fields.size(); ++i) {
      if (i == tops.size()) tops.push_back(fields[i]);
      const Cell cell(fields[i]);
      ColumnProfile& column = columns[i];
      ++column.cells;
      column.numbers += cell.number ? 1 : 0;
      column.zeros += cell.zero ? 1 : 0;
      column.pointed += cell.pointed ? 1 : 0;
      column.grouped += MayGroupDigits(fields[i]) ? 1U : 0U;
      column.constant &= fields[i] == tops[i];
      if (i == 0) {
        if (column.cells == 1 && cell.id == 1) counter = 1;
        first_counts &= cell.id == counter++;
        first_distinct &= firsts.insert(fields[0]).second;
      }
      if (!cell.id) continue;
      ++column.ids;
      column.smallest_id = std::min(column.smallest_id, *cell.id);
      column.largest_id = std::max(column.largest_id, *cell.id);
    }
    if (fields.size() < 2) continue;
    zero_pairs += Cell(fields[0]).zero && Cell(fields[1]).zero ? 1U : 0U;
    repeated_pairs += pairs.emplace(fields[0], fields[1]).second ? 0U : 1U;
  }
  steady = lines_of_width.size() == 1;
  Count most = 0;
  for (const auto& [line_width, count] : lines_of_width) {
    if (count < most) continue;
    most = count;
    width = line_width;
  }
}

Count TableProfile::Total(Count ColumnProfile::*count) const {
  Count total = 0;
  for (const ColumnProfile& column : columns) total += column.*count;
  return total;
}

}  // namespace tailors::internal
