#include "tailors/io/table/head.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/table/column_names.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr size_t kSampleLines = 500;
constexpr size_t kSampleBytes = size_t{1} << 16;
constexpr size_t kFewestLines = 8;      // Looked for beyond kSampleBytes, if lines are long.
constexpr size_t kMostHeaderLines = 4;  // A title, Excel's "sep=;", column names, units.

struct TextLine {
  Count number = 0;
  absl::string_view text;
};

// Whole lines from the front of `input`, which stay in it.
absl::StatusOr<absl::string_view> PeekLines(Input& input, bool& to_the_end) {
  for (size_t size = kSampleBytes;; size *= 4) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view text, input.Peek(size));
    to_the_end = text.size() < size;
    if (to_the_end) return text;
    if (size > 2 * Input::kMaxLineBytes ||
        static_cast<size_t>(std::count(text.begin(), text.end(), '\n')) >= kFewestLines) {
      return text.substr(0, text.rfind('\n') + 1);
    }
  }
}

Fields SplitAlone(absl::string_view line) {
  Fields fields;
  SplitFields(line, DelimiterOf(line), fields);
  return fields;
}

bool BeginsWithWords(absl::string_view line) {
  Fields fields = SplitAlone(line);
  if (!fields.empty() && !fields[0].empty()) std::erase(fields, "");
  return std::none_of(fields.begin(), fields.begin() + std::min<ptrdiff_t>(2, std::ssize(fields)),
                      [](absl::string_view field) { return Cell(field).number; });
}

// pandas' header above a row index: ",a,b", ",0,1,2" or "index,0,1".
bool BeginsWithIndexName(absl::string_view line, absl::string_view next) {
  Fields fields = SplitAlone(line);
  // With blanks for delimiters, only the missing field shows.
  if (IsSpace(line[0]) && fields.size() + 1 == SplitAlone(next).size() && fields[0] == "0")
    return true;
  if (fields.size() < 3 || !NamesAnIndex(fields[0])) return false;
  std::sort(fields.begin(), fields.end());
  return std::adjacent_find(fields.begin(), fields.end()) == fields.end();
}

// Whether `line` is all words, above a line that ends in a number. That marks a header even where
// the vertices in the first two columns are words too.
bool LabelsNumbers(absl::string_view line, absl::string_view next) {
  const Fields names = SplitAlone(line);
  const Fields cells = SplitAlone(next);
  return names.size() == cells.size() && names.size() > 2 && !absl::StartsWith(names.back(), "{") &&
         std::none_of(names.begin(), names.end(),
                      [](absl::string_view name) { return Cell(name).number; }) &&
         Cell(cells.back()).number;
}

// How many of `lines` stand above the data, and which of them has the columns' names.
struct HeaderLines {
  size_t count = 0;
  size_t names = 0;
};

HeaderLines FindHeader(const std::vector<TextLine>& lines, const Fields& wanted) {
  const size_t most = std::min(kMostHeaderLines, lines.size() - 1);
  size_t words = 0;
  while (words <= most && BeginsWithWords(lines[words].text)) ++words;
  if (words == 0 && wanted.empty() && most > 0 &&
      !BeginsWithIndexName(lines[0].text, lines[1].text))
    return {};
  // Where lines further down begin with words too, those at the top are named vertices.
  const auto later_words = static_cast<size_t>(
      std::count_if(lines.begin() + static_cast<ptrdiff_t>(words), lines.end(),
                    [](const TextLine& line) { return BeginsWithWords(line.text); }));
  const bool stand_out = words == 1 ? 2 * later_words < lines.size() : later_words == 0;
  const size_t above_numbers = words <= most && stand_out ? words : 0;

  for (size_t i = 0; i < std::min(most, words + 1); ++i) {
    const Fields names = SplitAlone(lines[i].text);
    const auto is_named = [&](absl::string_view word) {
      return std::any_of(names.begin(), names.end(), [&](absl::string_view name) {
        return absl::EqualsIgnoreCase(name, word);
      });
    };
    if (RolesOf(names) || NamesLayerSizes(names) ||
        BeginsWithIndexName(lines[i].text, lines[i + 1].text) ||
        (!wanted.empty() && std::all_of(wanted.begin(), wanted.end(), is_named))) {
      const Fields next = SplitAlone(lines[i + 1].text);
      const bool units = above_numbers == i + 2 &&
                         std::none_of(next.begin(), next.end(),
                                      [](absl::string_view field) { return Cell(field).number; });
      return {i + (units ? 2 : 1), i};
    }
  }
  if (above_numbers > 0) return {above_numbers, above_numbers - 1};
  return {most > 0 && LabelsNumbers(lines[0].text, lines[1].text) ? 1U : 0U, 0};
}

// Whether `mark` only joins the values in one field of a table with commas, as in "7,0;1;0;0,2".
// The commas could also be decimal ones. So there must be a header that has as many, or else a
// first column that counts the lines and a label after the values.
bool JoinsOneField(char mark, std::span<const TextLine> lines, const Fields& names) {
  const auto holds_mark = [&](absl::string_view field) { return absl::StrContains(field, mark); };
  Fields first;
  SplitFields(lines[0].text, ',', first);
  const auto joined = std::ranges::find_if(first, holds_mark) - first.begin();
  if (names.empty() ? lines.size() < 3 || first.size() < (mark == ';' ? 3U : 2U) || joined != 1
                    : names.size() != first.size())
    return false;
  const Count first_id = ParseWhole(first[0]).value_or(0);
  Fields fields;
  for (size_t i = 0; i < lines.size(); ++i) {
    SplitFields(lines[i].text, ',', fields);
    if (fields.size() != first.size() || std::ranges::count_if(fields, holds_mark) != 1 ||
        std::ranges::find_if(fields, holds_mark) - fields.begin() != joined ||
        (names.empty() && (first_id > 1 || ParseWhole(fields[0]) != first_id + i ||
                           std::ranges::count(fields[1], mark) < 3)))
      return false;
  }
  return true;
}

char DelimiterOfData(std::span<const TextLine> lines, absl::string_view header) {
  char delimiter = kBlanks;
  // An adjacency list may begin with a vertex alone, which shows no delimiter.
  for (const TextLine& line : lines) {
    delimiter = DelimiterOf(line.text);
    if (delimiter != kBlanks || SplitAlone(line.text).size() > 1) break;
  }
  if ((delimiter != ';' && delimiter != '|') || (!header.empty() && DelimiterOf(header) != ','))
    return delimiter;
  return JoinsOneField(delimiter, lines, SplitAlone(header)) ? ',' : delimiter;
}

absl::string_view WithoutCommentMark(absl::string_view comment) {
  return Trim(comment.substr(std::min(comment.size(), comment.find_first_not_of("#% \t"))));
}

}  // namespace

absl::StatusOr<TableHead> TableHead::Read(Input& input, const Fields& wanted) {
  TableHead head;
  std::string last_comment;
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return input.Error("the file holds no matrix: no entry or edge was found");
    if (!HoldsNoData(*line)) break;
    head.declared.Read(*line, input.line());
    if (!Trim(*line).empty()) last_comment = std::string(WithoutCommentMark(*line));
  }
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view ahead, PeekLines(input, head.whole));
  head.text = std::make_shared<const std::string>(absl::StrCat(last_comment, ahead));
  const absl::string_view text = *head.text;

  std::vector<TextLine> lines;
  Count number = input.line();
  for (const absl::string_view line : absl::StrSplit(text.substr(last_comment.size()), '\n')) {
    if (lines.size() == kSampleLines) {
      head.whole = false;
      break;
    }
    if (!HoldsNoData(line)) lines.push_back({number, line});
    ++number;
  }
  if (lines.empty()) return input.LineTooLong(input.line());

  for (const TextLine& line : std::span(lines).first(std::min(lines.size(), kMostHeaderLines))) {
    if (absl::StrContains(absl::AsciiStrToLower(line.text.substr(0, 80)), "matrixmarket")) {
      return input.ErrorAt(line.number,
                           "the %%MatrixMarket banner is damaged: ", Quoted(line.text));
    }
  }
  for (const TextLine& line : lines) {
    TAILORS_RETURN_IF_ERROR(
        At(input.Place(line.number), CheckQuotesClose(line.text, DelimiterOf(line.text))));
  }
  const HeaderLines header = FindHeader(lines, wanted);
  head.delimiter = DelimiterOfData(std::span(lines).subspan(header.count),
                                   header.count > 0 ? lines[header.names].text : "");
  for (const TextLine& line : std::span(lines).subspan(header.count)) {
    Row& row = head.rows.emplace_back(Row{line.number, {}, head.delimiter});
    SplitFields(line.text, head.delimiter, row.fields);
    if (row.fields.size() < 2) {
      row.delimiter = DelimiterOf(line.text);
      SplitFields(line.text, row.delimiter, row.fields);
    }
    while (row.fields.size() > 1 && row.fields.back().empty()) row.fields.pop_back();
    if (row.fields.empty()) row.fields.push_back(Trim(line.text));
  }

  head.titled = header.count > 0;
  if (head.titled) {
    head.names = SplitAlone(lines[header.names].text);
    while (head.names.size() > 1 && head.names.back().empty()) head.names.pop_back();
  } else if (const Fields names = SplitAlone(text.substr(0, last_comment.size()));
             names.size() == head.rows[0].fields.size() &&
             (RolesOf(names) || NamesLayerSizes(names))) {
    head.names = names;  // As SNAP and NumPy write them.
  }
  return head;
}

absl::Status SkipToLine(Input& input, Count line) {
  for (; input.line() < line; input.SkipLine()) TAILORS_RETURN_IF_ERROR(input.PeekLine().status());
  return absl::OkStatus();
}

}  // namespace tailors::internal
