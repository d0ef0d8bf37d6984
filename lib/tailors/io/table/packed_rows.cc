#include "tailors/io/table/packed_rows.h"

#include <algorithm>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

bool IsDigitString(absl::string_view field) {
  field = absl::StripPrefix(field, "0b");
  return !field.empty() && std::all_of(field.begin(), field.end(), IsDigit);
}

// A list needs three numbers or more, since "0,5" is one number with a decimal comma.
bool IsListOfNumbers(absl::string_view field) {
  if (IsDigitString(field) || MayGroupDigits(field)) return false;
  Fields values;
  UnpackRow(field, values);
  return values.size() > 2 &&
         std::all_of(values.begin(), values.end(), [](auto value) { return Cell(value).number; });
}

// Whether each of `cells` is a row with one digit for each value, and not a number. Numbers do not
// begin with 0, and seldom have many digits that are all 0 or 1. But ids may be padded with zeros,
// so unless the column is `alone`, only strings of 0 and 1 count.
bool AreDigitRows(const Fields& cells, bool alone) {
  size_t longest = 0;
  bool even = true;
  bool padded = false;
  bool bits = true;
  for (absl::string_view cell : cells) {
    if (!IsDigitString(cell)) return false;
    even &= cell.size() == cells[0].size();
    cell = absl::StripPrefix(cell, "0b");
    longest = std::max(longest, cell.size());
    padded |= cell.size() > 1 && cell[0] == '0';
    bits &= cell.find_first_not_of("01") == absl::string_view::npos;
  }
  if (!alone) return bits && even && padded && longest > 3;
  return bits ? longest > 5 || (even && (padded || longest > 3)) : even && padded;
}

// A vertex's neighbours are all different, and a sparse row repeats its zeros.
bool RepeatsAValue(absl::string_view field) {
  Fields values;
  UnpackRow(field, values);
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) != values.end();
}

}  // namespace

void UnpackRow(absl::string_view field, Fields& values) {
  if (!IsDigitString(field)) {
    values = absl::StrSplit(field, absl::ByAnyChar(",;| []()"), absl::SkipEmpty());
    return;
  }
  values.clear();
  field = absl::StripPrefix(field, "0b");
  for (size_t i = 0; i < field.size(); ++i) values.push_back(field.substr(i, 1));
}

bool HoldsPackedRows(const TableSample& sample, size_t column) {
  const size_t width = sample.rows().back().fields.size();
  Fields cells;
  for (const TableHead::Row& row : sample.rows().subspan(sample.rows().size() > 2 ? 1 : 0)) {
    if (row.fields.size() != width || column >= width) return false;
    cells.push_back(row.fields[column]);
  }
  return AreDigitRows(cells, width == 1) ||
         2 * std::count_if(cells.begin(), cells.end(), IsListOfNumbers) > std::ssize(cells);
}

size_t UsualPackedWidth(const TableSample& sample, size_t column) {
  std::vector<size_t> widths;
  Fields values;
  for (const TableHead::Row& row : sample.rows()) {
    UnpackRow(column < row.fields.size() ? row.fields[column] : "", values);
    widths.push_back(values.size());
  }
  std::sort(widths.begin(), widths.end());
  return widths[widths.size() / 2];
}

absl::StatusOr<std::optional<size_t>> FindPackedColumn(const TableSample& sample, bool dense) {
  const size_t width = sample.rows().back().fields.size();
  std::vector<size_t> found;
  for (size_t column = 0; column < width && found.size() < 2; ++column) {
    if (HoldsPackedRows(sample, column)) found.push_back(column);
  }
  if (found.empty()) return std::nullopt;
  // Ids that are padded with zeros may begin with a run of "0000" and "0001".
  const Fields& last = sample.rows().back().fields;
  const auto padded_alike = [&](absl::string_view field) {
    return IsDigitString(field) && field.size() == last[found[0]].size();
  };
  if (found.size() == 1 && std::count_if(last.begin(), last.end(), padded_alike) > 1)
    return std::nullopt;
  // Vertices and rows may have tuples for names.
  if (!dense && found[0] == 0 && !IsDigitString(last[0]) && (found.size() > 1 || width > 2))
    return std::nullopt;
  // A list that comes after two ids may be the attributes of an edge.
  const bool after_ids = found[0] > 1 && !dense;
  if (after_ids && !sample.profile().first_counts) return std::nullopt;
  if (found.size() > 1) {
    return Failure("columns ", found[0] + 1, " and ", found[1] + 1,
                   " each hold a string of bits or a list of numbers. If together they make a row, "
                   "join them; if one of them is the row, name it, as in --columns ",
                   found[0] + 1, "; if they name an edge's ends, give both to --columns");
  }
  const bool holds_values =
      IsDigitString(last[found[0]]) ||
      std::any_of(sample.rows().begin() + 1, sample.rows().end(),
                  [&](const TableHead::Row& row) { return RepeatsAValue(row.fields[found[0]]); });
  if (dense || (holds_values && !after_ids)) return found[0];
  return Failure("column ", found[0] + 1,
                 " holds several numbers. If they are all the values of a row, zeros too, give "
                 "--columns ",
                 found[0] + 1,
                 after_ids ? "; if the first two columns are an edge, give --columns 1,2"
                           : "; if they are the places of its nonzeros, write the row's id and "
                             "them with only blanks between, and give --format adjacency");
}

}  // namespace tailors::internal
