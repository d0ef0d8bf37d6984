#include "tailors/io/rutherford_boeing.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "tailors/io/fibers.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// A Fortran edit descriptor such as (16I5), (1P,4E20.12) or (10(1X,I7)).
struct Layout {
  size_t fields = 0;  // On a full line.
  size_t width = 0;
};

std::optional<Layout> ParseLayout(absl::string_view descriptor) {
  constexpr size_t kLargest = 4096;
  Layout layout{1, 0};
  size_t number = 0;
  for (size_t i = 0; i < descriptor.size() && number <= kLargest; ++i) {
    const char c = absl::ascii_toupper(static_cast<uint8_t>(descriptor[i]));
    if (IsDigit(c)) {
      number = number * 10 + static_cast<size_t>(c - '0');
      continue;
    }
    if (c == ' ') continue;
    const bool is_field = absl::StrContains("IEDFG", c);
    if (c == 'X') layout.width += std::max<size_t>(number, 1);
    if ((c == '(' || is_field) && number > 0) layout.fields = number;
    number = 0;
    if (!is_field) continue;
    const absl::string_view rest = descriptor.substr(i + 1);
    const absl::string_view digits =
        rest.substr(std::min(rest.size(), rest.find_first_not_of("SsNn ")));
    const Count width =
        ParseWhole(digits.substr(0, digits.find_first_not_of("0123456789"))).value_or(0);
    if (width == 0 || width > kLargest) break;
    layout.width += width;
    return layout;
  }
  return std::nullopt;
}

// The outermost bracketed groups of a line.
std::vector<absl::string_view> Descriptors(absl::string_view line) {
  std::vector<absl::string_view> groups;
  size_t start = 0;
  int depth = 0;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '(' && depth++ == 0) start = i;
    if (line[i] == ')' && --depth == 0) groups.push_back(line.substr(start, i + 1 - start));
  }
  return groups;
}

// "rua", "PSA" and so on, followed by sizes.
bool IsTypeLine(absl::string_view line) {
  const std::string type = absl::AsciiStrToLower(NextWord(line));
  return type.size() == 3 && absl::StrContains("rcipq", type[0]) &&
         absl::StrContains("suhzr", type[1]) && absl::StrContains("ae", type[2]) &&
         ParseWhole(NextWord(line)).has_value();
}

std::vector<Count> Numbers(absl::string_view line) {
  std::vector<Count> numbers;
  while (const std::optional<Count> number = ParseWhole(NextWord(line))) numbers.push_back(*number);
  return numbers;
}

class BoeingReader {
 public:
  BoeingReader(Input& input, const ReadOptions& options) : input_(input), options_(options) {}

  absl::StatusOr<MatrixFile> Read() {
    TAILORS_RETURN_IF_ERROR(ReadHeader());
    TAILORS_ASSIGN_OR_RETURN(const auto pointers,
                             ReadWholes(layouts_[0], cols_ + 1, entries_ + 1, "column pointer"));
    TAILORS_ASSIGN_OR_RETURN(const auto indices,
                             ReadWholes(layouts_[1], entries_, rows_, "row index"));
    TAILORS_ASSIGN_OR_RETURN(const std::vector<bool> nonzero, ReadValues());
    const absl::StatusOr<Matrix> matrix = MatrixOfFibers(
        {.rows = rows_,
         .cols = cols_,
         .by_columns = true,
         .base = 1,
         .pointers = pointers.size(),
         .entries = entries_,
         .pointer = [&](Count i) { return pointers[i]; },
         .index = [&](Count i) { return indices[i]; }},
        [&](Count i) { return options_.keep_zeros || nonzero[i]; }, storage_);
    if (!matrix.ok()) return At(input_.name(), matrix.status());
    return MatrixFile(*matrix, "rutherford-boeing");
  }

 private:
  // Loads the next line that is not blank.
  absl::Status NextLine(absl::string_view wanted) {
    do {
      line_number_ = input_.line();
      TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input_.PeekLine());
      if (!line) {
        return input_.ErrorAt(line_number_ - 1,
                              "fewer entries than declared: the file ends where a ", wanted,
                              " should be");
      }
      line_ = std::string(*line);
      input_.SkipLine();
    } while (Trim(line_).empty());
    return absl::OkStatus();
  }

  absl::Status ReadHeader() {
    std::vector<Count> line_counts;  // Total, pointers, indices, values, right-hand sides.
    for (int i = 0; i == 0 || !IsTypeLine(line_); ++i) {
      line_counts = Numbers(line_);
      TAILORS_RETURN_IF_ERROR(NextLine("header line"));
    }
    line_counts.resize(5);
    TAILORS_RETURN_IF_ERROR(At(input_.Place(line_number_), ParseTypeLine()));

    TAILORS_RETURN_IF_ERROR(NextLine("line of formats"));
    const std::vector<absl::string_view> descriptors = Descriptors(line_);
    if (line_counts[3] == 0 && descriptors.size() < 3) values_ = 0;
    for (size_t i = 0; i < (values_ == 0 ? 2U : 3U); ++i) {
      const auto layout = i < descriptors.size() ? ParseLayout(descriptors[i]) : std::nullopt;
      if (!layout) return input_.ErrorAt(line_number_, "cannot read the formats ", Quoted(line_));
      layouts_.push_back(*layout);
    }
    return line_counts[4] > 0 ? NextLine("right-hand-side header") : absl::OkStatus();
  }

  absl::Status ParseTypeLine() {
    absl::string_view rest = line_;
    const std::string type = absl::AsciiStrToLower(NextWord(rest));
    const std::vector<Count> sizes = Numbers(rest);
    if (sizes.size() < 3) return Failure("expected the type, rows, columns and entries");
    if (type[2] == 'e') return Failure("elemental matrices are not read; use the assembled form");
    rows_ = sizes[0];
    cols_ = sizes[1];
    entries_ = sizes[2];
    values_ = type[0] == 'c' ? 2 : type[0] == 'r' || type[0] == 'i' ? 1 : 0;
    if (absl::StrContains("shz", type[1])) {
      if (rows_ != cols_) return Failure("symmetric storage needs a square matrix");
      storage_ = Storage::kSymmetric;
    }
    const Count nonzeros = entries_ * (storage_ == Storage::kSymmetric ? 2 : 1);
    TAILORS_RETURN_IF_ERROR(options_.Declare({rows_, cols_, nonzeros}));
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, entries_));
    return options_.CheckSize(rows_, cols_, nonzeros);
  }

  // Fields may touch, so they are cut by width; but some writers do not keep to the width that
  // they declare, so a line whose blanks set off just the right number of fields is cut there.
  void SplitLine(Layout layout, size_t expected) {
    fields_.clear();
    for (absl::string_view rest = line_; !IsBlankOrComment(rest);)
      fields_.push_back(NextWord(rest));
    if (fields_.size() == expected) return;
    fields_.clear();
    const absl::string_view line = line_;
    for (size_t i = 0; i < expected && i * layout.width < line.size(); ++i) {
      fields_.push_back(Trim(line.substr(i * layout.width, layout.width)));
    }
  }

  absl::Status ReadFields(Layout layout, Count count, absl::string_view what,
                          absl::FunctionRef<bool(absl::string_view)> accept) {
    while (count > 0) {
      TAILORS_RETURN_IF_ERROR(NextLine(what));
      const size_t expected = std::min<Count>(count, layout.fields);
      SplitLine(layout, expected);
      if (fields_.size() < expected) {
        return input_.ErrorAt(line_number_, "fewer entries than declared: expected ", expected,
                              " fields, each a ", what);
      }
      for (const absl::string_view field : fields_) {
        if (!accept(field)) {
          return input_.ErrorAt(line_number_, "the ", what, " ", Quoted(field),
                                " is out of range or not a number");
        }
      }
      count -= expected;
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Buffer<Count>> ReadWholes(Layout layout, Count count, Count largest,
                                           absl::string_view what) {
    Buffer<Count> numbers;
    TAILORS_RETURN_IF_ERROR(ReadFields(layout, count, what, [&](absl::string_view field) {
      numbers.push_back(ParseWhole(field).value_or(0));
      return numbers.back() - 1 < largest;
    }));
    return numbers;
  }

  absl::StatusOr<std::vector<bool>> ReadValues() {
    std::vector<bool> nonzero(entries_, values_ == 0);
    if (values_ == 0) return nonzero;
    Count read = 0;
    TAILORS_RETURN_IF_ERROR(
        ReadFields(layouts_[2], entries_ * values_, "value", [&](absl::string_view field) {
          // Fortran ignores blanks within a field, and reads a blank field as zero.
          Value value = field.empty() ? Value::kZero : ClassifyValue(field);
          if (value == Value::kInvalid)
            value = ClassifyValue(absl::StrReplaceAll(field, {{" ", ""}}));
          if (value == Value::kNonzero) nonzero[read / values_] = true;
          ++read;
          return value != Value::kInvalid;
        }));
    return nonzero;
  }

  Input& input_;
  const ReadOptions& options_;
  std::string line_;
  Count line_number_ = 0;
  std::vector<absl::string_view> fields_;
  Count rows_ = 0;
  Count cols_ = 0;
  Count entries_ = 0;
  Count values_ = 0;
  Storage storage_ = Storage::kGeneral;
  std::vector<Layout> layouts_;
};

}  // namespace

bool IsRutherfordBoeing(absl::string_view head) {
  // The type line is the third, unless the title is blank or has notes above it. The formats
  // follow.
  bool after_type = false;
  int lines = 0;
  for (const absl::string_view line : absl::StrSplit(head, '\n', absl::SkipWhitespace())) {
    if (after_type && absl::StartsWith(Trim(line), "(")) return true;
    if (++lines > 8) break;
    after_type = IsTypeLine(line);
  }
  return false;
}

absl::StatusOr<MatrixFile> ReadRutherfordBoeing(Input& input, const ReadOptions& options) {
  return BoeingReader(input, options).Read();
}

}  // namespace tailors::internal
