#include "tailors/sweep/pass_over.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/files.h"
#include "tailors/io/checkpoint/bundle.h"
#include "tailors/io/text_formats.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

using Path = std::filesystem::path;

bool IsAnyOf(absl::string_view word, std::initializer_list<absl::string_view> words) {
  return std::count(words.begin(), words.end(), word) != 0;
}

// Whether the file is a table of words, such as an index of the folder. That is text in which no
// line starts with a number, unless it is a matrix in a format whose lines start with words, such
// as an edge list with named vertices.
bool IsTableOfWords(const Path& path, const ReadOptions& options) {
  std::string head(size_t{1} << 14, '\0');
  const absl::StatusOr<File> file = File::OpenInput(path);
  head.resize(file.ok() ? file->Read(head).value_or(0) : 0);
  if (absl::StrContains(head, '\0') || absl::StartsWith(Trim(head), "<") ||
      absl::StartsWith(head, "version "))
    return false;
  bool any_words = false;
  for (const absl::string_view line : absl::StrSplit(head, absl::ByAnyChar("\r\n"))) {
    if (IsBlankOrComment(line)) continue;
    const size_t first = line.find_first_not_of(" \t\"-\xEF\xBB\xBF");
    if (first != absl::string_view::npos && IsDigit(line[first]) && !absl::StartsWith(line, "- "))
      return false;
    any_words = true;
  }
  return any_words && !BeginsAMatrix(head.substr(0, head.rfind('\n')), path, options);
}

// Outside a matrix's own folder, only these suffixes mark a companion. Others may be matrices in
// their own right: poli_large is not a companion of poli.
bool IsCompanionSuffix(absl::string_view suffix) {
  return IsAnyOf(suffix, {"b", "x", "c", "lo", "hi", "z0", "coord", "guess", "nodename", "rowname",
                          "colname", "Zeros"});
}

}  // namespace

bool HoldsNoMatrix(const Path& path, const ReadOptions& options) {
  const std::string name = absl::AsciiStrToLower(path.filename().string());
  const std::string extension = Path(name).extension();
  if (IsNamedAsDocument(name) || IsWidthTable(name) || extension == AtomicFile::kDraftSuffix)
    return !IsShardIndex(name);
  return IsAnyOf(extension, {".txt", ".csv", ".tsv", ""}) && IsTableOfWords(path, options);
}

bool BelongsToASweep(const Path& path) {
  // The Python package keeps matrices that were in memory as arrays/HASH/NAME.
  const bool of_arrays = path.parent_path().parent_path().filename() == "arrays";
  const Path parent = of_arrays ? path.parent_path().parent_path() : path.parent_path();
  const bool below =
      of_arrays || IsAnyOf(parent.filename().string(), {"journal", "locks", "parts", "slurm"});
  if (!below && !IsAnyOf(path.filename().string(),
                         {"results.csv", "results.jsonl", "errors.jsonl", "summary.json",
                          "plan.json", "compare.csv", "network.csv"}))
    return false;
  const Path folder = below ? parent.parent_path() : parent;
  std::error_code ignored;
  return std::ranges::any_of(
      std::array{"plan.json", "locks/folder", "locks/outputs"},
      [&](const char* mark) { return std::filesystem::exists(folder / mark, ignored); });
}

bool IsCompanion(const Path& path,
                 absl::FunctionRef<bool(const Path&, const std::string&)> is_matrix) {
  const std::string name = MatrixName(path.string());
  // Everything called NAME_... in NAME/, and in the folders of that name there.
  for (Path inner = path; inner.has_relative_path() && inner.parent_path().has_filename();
       inner = inner.parent_path()) {
    const std::string owner = inner.parent_path().filename();
    if (absl::StartsWith(inner.filename().string(), owner + "_") &&
        absl::StartsWith(name, owner + "_") && is_matrix(inner.parent_path(), owner))
      return true;
  }
  const size_t cut = name.rfind('_');
  return cut != std::string::npos && IsCompanionSuffix(name.substr(cut + 1)) &&
         is_matrix(path.parent_path(), name.substr(0, cut)) &&
         // Beside an m_a, m_b is the second of a series, and not the right-hand side of m.
         !is_matrix(path.parent_path(), name.substr(0, cut) + "_a");
}

}  // namespace tailors::internal
