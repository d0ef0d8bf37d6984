#include "tailors/io/octave.h"

#include <algorithm>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/io/choose_variable.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// The key and the value of "# rows: 4".
std::optional<std::pair<absl::string_view, absl::string_view>> ParseKeyword(
    absl::string_view line) {
  line = Trim(line);
  const size_t colon = line.find(':');
  if (line.empty() || (line[0] != '#' && line[0] != '%') || colon == absl::string_view::npos)
    return std::nullopt;
  return std::pair(Trim(line.substr(1, colon - 1)), Trim(line.substr(colon + 1)));
}

// A real number, or "(1.5,0)".
absl::StatusOr<bool> IsNonzeroInOctave(absl::string_view word) {
  bool nonzero = false;
  const bool complex = absl::StartsWith(word, "(") && absl::EndsWith(word, ")");
  for (const absl::string_view part :
       absl::StrSplit(complex ? word.substr(1, word.size() - 2) : word, ',')) {
    const Value value = part == "NA" ? Value::kNonzero : ClassifyValue(part);
    if (value == Value::kInvalid) return Failure("the value ", Quoted(word), " is not a number");
    nonzero |= value == Value::kNonzero;
  }
  return nonzero;
}

// One variable: its keywords, then its numbers.
class OctaveVariable {
 public:
  OctaveVariable(absl::string_view name, const ReadOptions& options)
      : name_(name), options_(options) {}

  void Declare(absl::string_view key, absl::string_view value) {
    const Count count = ParseWhole(value).value_or(0);
    if (key == "type") {
      sparse_ = absl::StrContains(value, "sparse");
      diagonal_ = absl::StrContains(value, "diagonal");
      matrix_ = absl::EndsWith(value, "matrix") && !absl::StrContains(value, "permutation") &&
                !absl::StrContains(value, "null");
    }
    if (key == "rows") rows_ = count;
    if (key == "columns") cols_ = count;
    if (key == "nnz") declared_ = count;
    if (key != "ndims") return;
    matrix_ &= count == 2;
    by_columns_ = size_follows_ = true;
  }

  absl::Status ParseLine(absl::string_view line) {
    if (!matrix_) return absl::OkStatus();
    if (std::exchange(size_follows_, false)) {
      rows_ = ParseWhole(NextWord(line)).value_or(0);
      cols_ = ParseWhole(NextWord(line)).value_or(0);
      return absl::OkStatus();
    }
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, entries_.size()));
    if (sparse_) {
      const Count row = ParseWhole(NextWord(line)).value_or(0);
      const Count col = ParseWhole(NextWord(line)).value_or(0);
      return Add(row - 1, col - 1, NextWord(line));
    }
    for (absl::string_view word = NextWord(line); !word.empty(); word = NextWord(line)) {
      const Count length = std::max<Count>(1, by_columns_ ? rows_ : cols_);
      const Count major = diagonal_ ? stored_ : stored_ / length;
      const Count minor = diagonal_ ? stored_ : stored_ % length;
      TAILORS_RETURN_IF_ERROR(by_columns_ ? Add(minor, major, word) : Add(major, minor, word));
    }
    return absl::OkStatus();
  }

  bool is_matrix() const { return matrix_; }
  Candidate AsCandidate() const { return {name_, sparse_}; }

  absl::StatusOr<MatrixFile> Finish() && {
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, entries_.size()));
    const Count expected = sparse_ ? declared_ : diagonal_ ? std::min(rows_, cols_) : rows_ * cols_;
    if (stored_ != expected) {
      return Failure(stored_ < expected ? "fewer" : "more",
                     " entries than declared: ", Quoted(name_), " has ", stored_, " for ",
                     expected);
    }
    MatrixFile file(Matrix::FromEntries(static_cast<Index>(rows_), static_cast<Index>(cols_),
                                        std::move(entries_)),
                    "octave");
    file.origin.member = name_;
    return file;
  }

 private:
  absl::Status Add(Count row, Count col, absl::string_view word) {
    if (row >= rows_ || col >= cols_)
      return Failure("the entry is outside the ", rows_, " x ", cols_, " declared");
    TAILORS_ASSIGN_OR_RETURN(const bool nonzero, IsNonzeroInOctave(word));
    if (nonzero || (options_.keep_zeros && !diagonal_))
      entries_.push_back({static_cast<Index>(row), static_cast<Index>(col)});
    ++stored_;
    return absl::OkStatus();
  }

  std::string name_;
  const ReadOptions& options_;
  bool matrix_ = false;
  bool sparse_ = false;
  bool diagonal_ = false;
  bool by_columns_ = false;
  bool size_follows_ = false;
  Count rows_ = 0;
  Count cols_ = 0;
  Count declared_ = 0;
  Count stored_ = 0;
  Buffer<Entry> entries_;
};

}  // namespace

bool IsOctaveText(absl::string_view head) {
  bool named = false;
  for (const absl::string_view line : absl::StrSplit(head, '\n')) {
    if (!IsBlankOrComment(line)) break;
    const auto keyword = ParseKeyword(line);
    if (named && keyword && keyword->first == "type") {
      const absl::string_view type = keyword->second;
      return absl::StrContains(type, "matrix") || absl::StrContains(type, "scalar") ||
             absl::StrContains(type, "string") || absl::StrContains(type, "range") ||
             type == "bool" || type == "cell";
    }
    named = keyword && keyword->first == "name";
  }
  return false;
}

absl::StatusOr<MatrixFile> ReadOctaveText(Input& input, const ReadOptions& options) {
  std::vector<OctaveVariable> variables;
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (!line) break;
    if (const auto keyword = ParseKeyword(*line)) {
      if (keyword->first == "name") {
        if (!variables.empty() && !variables.back().is_matrix()) variables.pop_back();
        variables.emplace_back(keyword->second, options);
      }
      if (!variables.empty()) variables.back().Declare(keyword->first, keyword->second);
    } else if (!variables.empty() && !IsBlankOrComment(*line)) {
      const absl::Status status = variables.back().ParseLine(*line);
      if (!status.ok()) return At(input.Place(input.line()), status);
    }
  }
  if (!variables.empty() && !variables.back().is_matrix()) variables.pop_back();
  std::vector<Candidate> candidates;
  candidates.reserve(variables.size());
  for (const OctaveVariable& variable : variables) candidates.push_back(variable.AsCandidate());
  const absl::StatusOr<size_t> chosen =
      ChooseVariable(candidates, options.member, "the Octave file");
  if (!chosen.ok()) return At(input.name(), chosen.status());
  absl::StatusOr<MatrixFile> file = std::move(variables[*chosen]).Finish();
  if (!file.ok()) return At(input.Place(input.line() - 1), file.status());
  return file;
}

}  // namespace tailors::internal
