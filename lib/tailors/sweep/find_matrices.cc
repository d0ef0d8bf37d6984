#include "tailors/sweep/find_matrices.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/files.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

namespace fs = std::filesystem;

// Such as an index of the folder: text with many lines, none of which starts with a number.
bool IsTableOfWords(const fs::path& path) {
  std::string head(size_t{1} << 14, '\0');
  const absl::StatusOr<File> file = File::OpenInput(path);
  head.resize(file.ok() ? file->Read(head).value_or(0) : 0);
  if (absl::StrContains(head, '\0') || absl::StartsWith(Trim(head), "<") ||
      absl::StartsWith(head, "version "))
    return false;
  bool any_words = false;
  for (const absl::string_view line : absl::StrSplit(head, absl::ByAnyChar("\r\n"))) {
    if (IsBlankOrComment(line)) continue;
    const size_t first = line.find_first_not_of(" \t\"\xEF\xBB\xBF");
    if (first != absl::string_view::npos && IsDigit(line[first])) return false;
    any_words = true;
  }
  return any_words;
}

bool IsDocument(const fs::path& path) {
  const std::string name = absl::AsciiStrToLower(path.filename().string());
  const std::string extension = fs::path(name).extension();
  const auto is_any = [&](std::initializer_list<absl::string_view> extensions) {
    return std::count(extensions.begin(), extensions.end(), extension) != 0;
  };
  if (absl::StartsWith(name, "readme") || absl::StartsWith(name, "licens") ||
      is_any({".md", ".json", ".jsonl", ".html", ".png", ".jpg", ".svg", ".pdf", ".log", ".py",
              ".sh", ".yaml", ".yml", ".trace", AtomicFile::kDraftSuffix})) {
    return true;
  }
  return is_any({".txt", ".csv", ".tsv", ""}) && IsTableOfWords(path);
}

absl::StatusOr<std::vector<fs::path>> FilesBelow(const fs::path& folder, const fs::path& excluded,
                                                 std::vector<std::string>& skipped) {
  std::vector<fs::path> files;
  std::set<fs::path> entered;
  std::error_code error;
  std::error_code ignored;
  entered.insert(fs::canonical(folder, ignored));
  for (fs::recursive_directory_iterator
           at(folder, fs::directory_options::follow_directory_symlink, error),
       end;
       !error && at != end; at.increment(error)) {
    const fs::path& path = at->path();
    const bool hidden = absl::StartsWith(path.filename().string(), ".");
    if (at->is_directory(ignored)) {
      if (hidden || fs::equivalent(path, excluded, ignored) ||
          !entered.insert(fs::canonical(path, ignored)).second) {
        at.disable_recursion_pending();
      }
    } else if (!hidden && !at->is_other(ignored)) {
      if (IsDocument(path)) {
        skipped.push_back(path);
      } else {
        files.push_back(path);
      }
    }
  }
  if (error) return Failure(folder.string(), ": cannot list the folder: ", error.message());
  std::sort(files.begin(), files.end());
  return files;
}

// The matrix's name with `depth` folders before it; beyond the path's depth, the path itself.
std::string NameAtDepth(const std::string& path, size_t depth) {
  std::string name = MatrixName(path);
  for (fs::path folder = fs::path(path).parent_path(); depth > 0;
       --depth, folder = folder.parent_path()) {
    if (!folder.has_relative_path()) return path;
    name = absl::StrCat(folder.filename().string(), "/", name);
  }
  return name;
}

void NameDistinctly(std::vector<MatrixPath>& matrices) {
  std::vector<size_t> depths(matrices.size());
  for (bool clash = true; clash;) {
    std::map<std::string, int> uses;
    for (size_t i = 0; i < matrices.size(); ++i)
      ++uses[matrices[i].name = NameAtDepth(matrices[i].path, depths[i])];
    clash = uses.size() < matrices.size();
    for (size_t i = 0; i < matrices.size(); ++i) depths[i] += uses[matrices[i].name] > 1 ? 1U : 0U;
  }
}

}  // namespace

absl::StatusOr<std::vector<MatrixPath>> FindMatrices(const std::vector<std::string>& paths,
                                                     const std::string& excluded_folder,
                                                     std::vector<std::string>& skipped) {
  std::vector<MatrixPath> matrices;
  std::set<fs::path> seen;
  for (const std::string& path : paths) {
    std::error_code error;
    std::vector<fs::path> files = {path};
    if (fs::is_directory(path, error)) {
      TAILORS_ASSIGN_OR_RETURN(files, FilesBelow(path, excluded_folder, skipped));
    }
    for (const fs::path& file : files) {
      if (!seen.insert(fs::absolute(file, error).lexically_normal()).second) continue;
      const Count bytes = fs::file_size(file, error);
      // ".." must stay, since it may follow a symbolic link.
      const bool climbs = absl::StrContains(file.string(), "..");
      matrices.push_back({climbs ? file : file.lexically_normal(), "", error ? 0 : bytes});
    }
  }
  if (matrices.empty()) return Failure("no matrix files were found");
  NameDistinctly(matrices);
  return matrices;
}

}  // namespace tailors::internal
