#include "tailors/io/octave.h"

#include <algorithm>
#include <deque>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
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
  // `parent` is the cell array, struct or function handle that holds it, if any does.
  OctaveVariable(absl::string_view name, OctaveVariable* parent, const ReadOptions& options)
      : name_(name), options_(options), nested_(parent != nullptr) {
    if (parent == nullptr) return;
    ++parent->children_;
    captured_ = parent->captured_ || parent->type_ == "function handle";
    name_ = parent->type_ == "cell" ? absl::StrCat(parent->name_, "{", parent->children_, "}")
                                    : absl::StrCat(parent->name_, ".", name);
  }

  void Declare(absl::string_view key, absl::string_view value) {
    const Count count = ParseWhole(value).value_or(0);
    if (key == "type") {
      type_ = std::string(absl::StripPrefix(value, "global "));
      sparse_ = absl::StrContains(value, "sparse");
      diagonal_ = absl::StrContains(value, "diagonal");
      permutation_ = absl::StrContains(value, "permutation");
      matrix_ = absl::EndsWith(value, "matrix") && !absl::StrContains(value, "null");
    }
    if (key == "size" && permutation_) rows_ = cols_ = count;
    if (key == "orient") by_columns_ = value == "c";
    if (key == "rows") rows_ = count;
    if (key == "columns") cols_ = count;
    if (key == "nnz") declared_ = count;
    if (key == "length") length_ = count;
    if (key == "length" && absl::EndsWith(type_, "string")) text_left_ = count + 1;
    if (key != "ndims") return;
    matrix_ &= count == 2;
    by_columns_ = size_follows_ = true;
  }

  absl::Status ParseLine(absl::string_view line) {
    if (std::exchange(size_follows_, false)) {
      rows_ = ParseWhole(NextWord(line)).value_or(0);
      cols_ = ParseWhole(NextWord(line)).value_or(0);
      while (const std::optional<Count> more = ParseWhole(NextWord(line))) cols_ *= *more;
      return absl::OkStatus();
    }
    if (!matrix_) return absl::OkStatus();
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, entries_.size()));
    if (permutation_) {
      const Count place = ParseWhole(NextWord(line)).value_or(0) - 1;
      return by_columns_ ? Add(place, stored_, "1") : Add(stored_, place, "1");
    }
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

  // Whether `line` is part of a string, where it may look like a keyword.
  bool TakesAsText(absl::string_view line) {
    if (text_left_ == 0) return false;
    text_left_ -= std::min<Count>(text_left_, line.size() + 1);
    // Under another encoding or line ending, a string is shorter than it declares.
    if (text_left_ > 0 && line.empty()) text_left_ = 0;
    return true;
  }

  // Whether the next variable of the file is part of this one.
  bool AwaitsChild() const {
    if (type_ == "cell") return children_ < rows_ * cols_;
    return children_ < length_ &&
           (absl::EndsWith(type_, "struct") || type_ == "class" || type_ == "function handle");
  }

  const std::string& name() const { return name_; }
  bool nested() const { return nested_; }
  bool is_matrix() const { return matrix_ && !captured_; }
  Candidate AsCandidate() const { return {name_, sparse_, rows_ * cols_ <= 1}; }

  absl::StatusOr<MatrixFile> Finish() && {
    TAILORS_RETURN_IF_ERROR(options_.CheckSize(rows_, cols_, entries_.size()));
    const Count expected = sparse_                     ? declared_
                           : diagonal_ || permutation_ ? std::min(rows_, cols_)
                                                       : rows_ * cols_;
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
  bool nested_;
  bool captured_ = false;  // By a function handle.
  std::string type_;
  Count length_ = 0;  // Of a string, or the number of fields.
  Count children_ = 0;
  Count text_left_ = 0;
  bool matrix_ = false;
  bool sparse_ = false;
  bool diagonal_ = false;
  bool permutation_ = false;
  bool by_columns_ = false;
  bool size_follows_ = false;
  Count rows_ = 0;
  Count cols_ = 0;
  Count declared_ = 0;
  Count stored_ = 0;
  Buffer<Entry> entries_;
};

// The matrices to choose among. Unless `member` is given, top-level variables are preferred to
// those nested in others: a sparse one hides every nested matrix, and a dense one hides the nested
// dense ones.
std::vector<OctaveVariable*> MatricesAmong(std::deque<OctaveVariable>& variables,
                                           const std::string& member) {
  bool any_sparse = false;
  bool any_dense = false;
  for (const OctaveVariable& variable : variables) {
    if (variable.nested() || !variable.is_matrix() || !member.empty()) continue;
    any_sparse |= variable.AsCandidate().sparse;
    any_dense |= !variable.AsCandidate().scalar;
  }
  std::vector<OctaveVariable*> matrices;
  for (OctaveVariable& variable : variables) {
    const bool gives_way = any_sparse || (any_dense && !variable.AsCandidate().sparse);
    if (variable.is_matrix() && !(variable.nested() && gives_way)) matrices.push_back(&variable);
  }
  return matrices;
}

absl::StatusOr<std::deque<OctaveVariable>> ReadOctaveVariables(Input& input,
                                                               const ReadOptions& options) {
  constexpr size_t kDeepest = 64;
  std::deque<OctaveVariable> variables;
  std::vector<OctaveVariable*> open;  // The latest variable, after those that hold it.
  for (;; input.SkipLine()) {
    TAILORS_ASSIGN_OR_RETURN(const std::optional<absl::string_view> line, input.PeekLine());
    if (!line) return variables;
    if (!open.empty() && open.back()->TakesAsText(*line)) continue;
    if (const auto keyword = ParseKeyword(*line)) {
      if (keyword->first == "name") {
        while (!open.empty() && !open.back()->AwaitsChild()) open.pop_back();
        if (open.size() > kDeepest)
          return input.ErrorAt(input.line(), "variables are nested more than ", kDeepest, " deep");
        open.push_back(&variables.emplace_back(keyword->second,
                                               open.empty() ? nullptr : open.back(), options));
      }
      if (!open.empty()) open.back()->Declare(keyword->first, keyword->second);
    } else if (!open.empty() && !IsBlankOrComment(*line)) {
      const absl::Status status = open.back()->ParseLine(*line);
      if (!status.ok()) return At(input.Place(input.line()), status);
    }
  }
}

}  // namespace

bool IsOctaveText(absl::string_view head) {
  bool named = false;
  for (const absl::string_view line : absl::StrSplit(head, '\n')) {
    if (!IsBlankOrComment(line)) break;
    const auto keyword = ParseKeyword(line);
    if (named && keyword && keyword->first == "type") {
      const absl::string_view type = keyword->second;
      // An edge list's comments may give a name and a type too.
      const auto words = {"matrix", "scalar", "string", "range",  "struct",    "function",
                          "bool",   "cell",   "class",  "object", "lazy_index"};
      return absl::StrContains(head.substr(0, 80), "Created by Octave") ||
             type == "function handle" ||
             std::any_of(words.begin(), words.end(), [&](const char* word) {
               return type == word || absl::EndsWith(type, absl::StrCat(" ", word)) ||
                      absl::EndsWith(type, absl::StrCat("_", word));
             });
    }
    named = keyword && keyword->first == "name";
  }
  return false;
}

absl::StatusOr<MatrixFile> ReadOctaveText(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(std::deque<OctaveVariable> variables,
                           ReadOctaveVariables(input, options));
  const std::vector<OctaveVariable*> matrices = MatricesAmong(variables, options.member);
  std::vector<Candidate> candidates;
  candidates.reserve(matrices.size());
  for (const OctaveVariable* matrix : matrices) candidates.push_back(matrix->AsCandidate());
  // A field may go by its own name, where no variable has that.
  const auto is_wanted = [&](const Candidate& one) { return one.name == options.member; };
  if (std::none_of(candidates.begin(), candidates.end(), is_wanted)) {
    for (Candidate& one : candidates) {
      if (absl::EndsWith(one.name, "." + options.member)) one.name = options.member;
    }
  }
  const absl::StatusOr<size_t> chosen =
      ChooseVariable(candidates, options.member, "the Octave file");
  if (!chosen.ok()) return At(input.name(), chosen.status());
  absl::StatusOr<MatrixFile> file = std::move(*matrices[*chosen]).Finish();
  if (!file.ok()) return At(input.Place(input.line() - 1), file.status());
  if (!options.member.empty()) return file;

  // Where a field is read, the matrices beside it are passed over, and not the struct.
  const std::string& read = file->origin.member;
  const std::string root = read.substr(0, read.find_first_of(".{"));
  std::vector<std::string> others;
  for (const OctaveVariable& variable : variables) {
    const std::string& name = variable.name();
    const bool beside = variable.is_matrix() && root != "Problem" &&
                        name.substr(0, name.find_first_of(".{")) == root;
    if (name != read && (variable.nested() ? beside : name != root)) others.push_back(name);
  }
  file->warnings = WarningsOfUnread(read, std::move(others));
  return file;
}

}  // namespace tailors::internal
