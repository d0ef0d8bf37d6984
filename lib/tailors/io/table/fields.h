// The fields of one line of a table.

#ifndef TAILORS_IO_TABLE_FIELDS_H_
#define TAILORS_IO_TABLE_FIELDS_H_

#include <optional>
#include <vector>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

using Fields = std::vector<absl::string_view>;

// As a delimiter, any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

// Whether `line` is blank, a comment, or a spreadsheet's empty row, which is only delimiters.
bool HoldsNoData(absl::string_view line);

// What sets the fields of `line` apart: kBlanks, a tab, a comma, a semicolon or a bar.
char DelimiterOf(absl::string_view line);

// Replaces `fields` with those of `line`, without their quotes and without a trailing comment.
// networkx's attributes, "{'weight': 2}", are one field.
void SplitFields(absl::string_view line, char delimiter, Fields& fields);

// The refusal of a line on which a quoted field begins and does not end; or else OK.
absl::Status CheckQuotesClose(absl::string_view line, char delimiter);

// What one field holds.
struct Cell {
  explicit Cell(absl::string_view field);

  bool number = false;  // True and False count.
  bool zero = false;
  bool pointed = false;     // Spelt with a decimal point.
  std::optional<Count> id;  // If it is a whole number of 0 or more.
};

// Whether a number may have a mark between its thousands, as "1,234" and "1.000" may.
bool MayGroupDigits(absl::string_view field);

// Whether a field is Gephi's word for an edge that goes both ways.
bool SaysUndirected(absl::string_view field);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TABLE_FIELDS_H_
