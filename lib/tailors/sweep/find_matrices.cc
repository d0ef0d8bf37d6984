#include "tailors/sweep/find_matrices.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {
namespace {

namespace fs = std::filesystem;

absl::StatusOr<std::vector<fs::path>> FilesBelow(const fs::path& folder, const fs::path& excluded) {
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
      files.push_back(path);
    }
  }
  if (error) return Failure(folder.string(), ": cannot list the folder: ", error.message());
  std::sort(files.begin(), files.end());
  return files;
}

fs::path Whole(const fs::path& path) {
  std::error_code ignored;
  return fs::absolute(path, ignored).lexically_normal();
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

absl::StatusOr<FoundFiles> SearchForMatrices(const std::vector<std::string>& paths,
                                             const std::string& excluded_folder,
                                             const ReadOptions& options) {
  FoundFiles found;
  std::set<fs::path> seen;
  std::vector<std::pair<fs::path, bool>> files;  // And whether the user named it.
  for (const std::string& path : paths) {
    std::error_code error;
    const bool named = !fs::is_directory(path, error);
    std::vector<fs::path> below = {path};
    if (!named) {
      TAILORS_ASSIGN_OR_RETURN(below, FilesBelow(path, excluded_folder));
    }
    for (const fs::path& file : below) {
      if (!seen.insert(Whole(file)).second) continue;
      if (!named && BelongsToASweep(file)) {
        found.passed_over.emplace_back(file, PassedOver::kOfASweep);
      } else if (!named && HoldsNoMatrix(file, options)) {
        found.passed_over.emplace_back(file, PassedOver::kNoMatrix);
      } else {
        files.emplace_back(file, named);
      }
    }
  }

  std::set<fs::path> stems;
  for (const auto& [file, named] : files)
    stems.insert(Whole(file).parent_path() / MatrixName(file.string()));
  for (const auto& [file, named] : files) {
    const bool companion =
        IsCompanion(Whole(file), [&](const fs::path& folder, const std::string& name) {
          return stems.contains(folder / name);
        });
    if (companion && !named) {
      found.passed_over.emplace_back(file, PassedOver::kCompanion);
      continue;
    }
    if (companion) found.named_companions.push_back(file);
    std::error_code error;
    const Count bytes = fs::file_size(file, error);
    // ".." must stay, since it may follow a symbolic link.
    const bool climbs = absl::StrContains(file.string(), "..");
    found.matrices.push_back(
        {climbs ? file : file.lexically_normal(), "", error ? 0 : bytes, "", named});
  }
  if (found.matrices.empty()) return Failure("no matrix files were found");
  NameDistinctly(found.matrices);
  return found;
}

absl::StatusOr<std::vector<MatrixPath>> FindMatrices(const std::vector<std::string>& paths,
                                                     const std::string& excluded_folder,
                                                     std::vector<std::string>& skipped) {
  TAILORS_ASSIGN_OR_RETURN(FoundFiles found, SearchForMatrices(paths, excluded_folder, {}));
  for (const auto& [path, reason] : found.passed_over) skipped.push_back(path);
  return std::move(found.matrices);
}

}  // namespace tailors::internal
