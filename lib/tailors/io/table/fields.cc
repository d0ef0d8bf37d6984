#include "tailors/io/table/fields.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

bool IsMark(char c) { return c == ',' || c == ';' || c == '|'; }

bool IsNumber(absl::string_view word) { return ClassifyValue(word) != Value::kInvalid; }

// The length of the quoted text that `text` begins with, quotes included. Two quotes stand for one.
size_t QuotedLength(absl::string_view text) {
  for (size_t i = 1; i < text.size(); ++i) {
    if (text[i] != '"') continue;
    if (i + 1 == text.size() || text[i + 1] != '"') return i + 1;
    ++i;
  }
  return text.size();
}

// Whether `text` is several numbers with spaces between them.
bool HoldsSeveralNumbers(absl::string_view text) {
  const absl::string_view first = NextWord(text);
  return IsNumber(first) && IsNumber(NextWord(text));
}

// Takes one field off `line`, which is trimmed, and leaves the delimiter after it.
absl::string_view TakeField(absl::string_view& line, char delimiter) {
  absl::string_view field;
  size_t end = 0;
  if (absl::StartsWith(line, "\"")) {
    end = QuotedLength(line);
    field = line.substr(1, end - 1);
    if (absl::EndsWith(field, "\"")) field.remove_suffix(1);
  } else if (absl::StartsWith(line, "{")) {
    end = std::min(line.rfind('}'), line.size() - 1) + 1;
    field = line.substr(0, end);
  }
  const bool enclosed = end != 0;
  while (end < line.size() && !(delimiter == kBlanks ? IsSpace(line[end]) : line[end] == delimiter))
    ++end;
  if (!enclosed) field = line.substr(0, end);
  line.remove_prefix(end);
  return Trim(field);
}

// Cuts a comment that follows a number. After a word, # may be part of a name.
absl::string_view WithoutComment(absl::string_view line) {
  for (size_t i = 2; i < line.size() && line[i - 2] != '"'; ++i) {
    if ((line[i] == '#' || line[i] == '%') && IsSpace(line[i - 1]) &&
        (i + 1 == line.size() || IsSpace(line[i + 1]) || IsDigit(Trim(line)[0]))) {
      return line.substr(0, i - 1);
    }
  }
  return line;
}

}  // namespace

bool HoldsNoData(absl::string_view line) {
  const auto* first = std::find_if_not(line.begin(), line.end(),
                                       [](char c) { return IsSpace(c) || IsMark(c) || c == '"'; });
  if (first == line.end() || *first == '%') return true;
  // A spreadsheet's error in place of an id is no comment.
  const absl::string_view rest = line.substr(static_cast<size_t>(first - line.begin()));
  for (const char* error : {"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!"}) {
    if (absl::StartsWith(rest, error)) return false;
  }
  return *first == '#';
}

char DelimiterOf(absl::string_view line) {
  std::string bare;  // With an x for each quoted text.
  line = WithoutComment(line);
  for (line = line.substr(0, line.find('{')); !line.empty();) {
    bare.push_back(line[0] == '"' ? 'x' : line[0]);
    line.remove_prefix(line[0] == '"' ? QuotedLength(line) : 1);
  }
  // "0 1 0,5" and KONECT's "1 2\t7" begin with two fields, whatever follows.
  const auto divides = [&](char mark) {
    const size_t at = bare.find(mark);
    return at != std::string::npos && !HoldsSeveralNumbers(bare.substr(0, at));
  };
  if (divides('\t') && !absl::StrContains(bare, ",\t") &&
      std::count(bare.begin(), bare.begin() + static_cast<ptrdiff_t>(bare.find('\t')), ',') < 2) {
    const Fields parts = absl::StrSplit(Trim(bare), '\t');
    const bool aligned = parts.size() < 2 || Trim(parts[1]).empty() ||
                         std::any_of(parts.begin(), parts.end(), HoldsSeveralNumbers);
    if (!aligned) return '\t';
  }
  // "0,1,a;b" has commas, but "0;1;0,5" and "1,234;5" have semicolons.
  for (const char mark : {';', '|'}) {
    const std::string before = bare.substr(0, bare.find(mark));
    if (divides(mark) && std::count(before.begin(), before.end(), ',') < 2) return mark;
  }
  return divides(',') ? ',' : kBlanks;
}

void SplitFields(absl::string_view line, char delimiter, Fields& fields) {
  fields.clear();
  line = WithoutComment(line);
  while (true) {
    while (!line.empty() && IsSpace(line[0]) && (line[0] != '\t' || delimiter != '\t'))
      line.remove_prefix(1);
    if (line.empty() && delimiter == kBlanks) return;
    fields.push_back(TakeField(line, delimiter));
    if (line.empty()) return;
    line.remove_prefix(1);
  }
}

absl::Status CheckQuotesClose(absl::string_view line, char delimiter) {
  line = Trim(WithoutComment(line));
  if (std::count(line.begin(), line.end(), '"') % 2 == 0) return absl::OkStatus();
  while (!line.empty()) {
    if (line[0] == '"' && QuotedLength(line) == line.size() &&
        std::count(line.begin(), line.end(), '"') % 2 != 0) {
      return Failure(
          "a quoted field has a line break in it and runs on to the next line, which is not "
          "supported; remove the line breaks, or save only the columns of the edge");
    }
    TakeField(line, delimiter);
    line = Trim(line.substr(std::min<size_t>(1, line.size())));
  }
  return absl::OkStatus();
}

Cell::Cell(absl::string_view field) {
  const Value value = ClassifyValue(field);
  if (value == Value::kInvalid) {
    zero = absl::EqualsIgnoreCase(field, "false");
    number = zero || absl::EqualsIgnoreCase(field, "true");
    return;
  }
  number = true;
  zero = value == Value::kZero;
  pointed = absl::StrContains(field, '.');
  id = ParseWhole(field);
}

bool MayGroupDigits(absl::string_view field) {
  const size_t first = field.find_first_of(".,'");
  if (first == 0 || first > 3 || field[0] == '0' || (field.size() - first) % 4 != 0) return false;
  for (size_t i = 0; i < field.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? field[i] != field[first] : !IsDigit(field[i]))
      return false;
  }
  return true;
}

bool SaysUndirected(absl::string_view field) { return absl::EqualsIgnoreCase(field, "undirected"); }

}  // namespace tailors::internal
