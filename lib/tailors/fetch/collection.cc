#include "tailors/fetch/collection.h"

#include <unistd.h>

#include <cstdlib>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "tailors/io/read_matrix.h"

namespace tailors::internal {
namespace {

std::string Environment(const char* name) {
  return std::string(absl::NullSafeStringView(std::getenv(name)));
}

bool Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

// A server that gives no length can cut a transfer unnoticed, so a cut file is worth a retry.
absl::Status AsDownloadFault(const absl::Status& status, const std::string& draft) {
  if (status.ok()) return status;
  const std::string message = absl::StrReplaceAll(status.message(), {{draft, "the download"}});
  return absl::StrContains(message, "truncated") ? absl::UnavailableError(message)
                                                 : Failure(message);
}

}  // namespace

std::string Collection::DefaultCache() {
  if (!Environment("TAILORS_CACHE").empty()) return Environment("TAILORS_CACHE");
  if (!Environment("XDG_CACHE_HOME").empty()) return Environment("XDG_CACHE_HOME") + "/tailors";
  return Environment("HOME").empty() ? "tailors-cache" : Environment("HOME") + "/.cache/tailors";
}

absl::StatusOr<std::vector<IndexEntry>> Collection::Index(bool refresh) const {
  const std::string path = cache + "/ssstats.csv";
  if (refresh || !Exists(path)) {
    TAILORS_RETURN_IF_ERROR(MakeFolder(cache));
    TAILORS_RETURN_IF_ERROR(
        Download(absl::StrCat(absl::StripSuffix(mirror, "/"), "/files/ssstats.csv"), path, download,
                 [](const std::string& draft) {
                   return AsDownloadFault(ReadCollectionIndex(draft).status(), draft);
                 }));
  }
  return ReadCollectionIndex(path);
}

std::string Collection::PathOf(const IndexEntry& entry) const {
  return absl::StrCat(cache, "/", entry.group, "/", entry.name, ".tar.gz");
}

absl::StatusOr<Collection::Got> Collection::Get(const IndexEntry& entry) const {
  if (Exists(PathOf(entry))) return Got::kCached;
  TAILORS_RETURN_IF_ERROR(MakeFolder(absl::StrCat(cache, "/", entry.group)));
  Got got = Got::kDownloaded;
  const auto check = [&](const std::string& draft) {
    const absl::StatusOr<MatrixFile> file = ReadMatrix(draft);
    if (absl::IsResourceExhausted(file.status()) &&
        !ReadOptions().CheckSize(entry.rows, entry.cols, 2 * entry.nonzeros).ok()) {
      got = Got::kDownloadedUnchecked;
      return absl::OkStatus();
    }
    TAILORS_RETURN_IF_ERROR(AsDownloadFault(file.status(), draft));
    const Origin& found = file->origin;
    if (found.rows == entry.rows && found.cols == entry.cols && found.nonzeros == entry.nonzeros)
      return absl::OkStatus();
    return Failure("the matrix is ", found.rows, " x ", found.cols, " with ", found.nonzeros,
                   " nonzeros, but the index says ", entry.rows, " x ", entry.cols, " with ",
                   entry.nonzeros);
  };
  TAILORS_RETURN_IF_ERROR(Download(
      absl::StrCat(absl::StripSuffix(mirror, "/"), "/MM/", entry.group, "/", entry.name, ".tar.gz"),
      PathOf(entry), download, check));
  return got;
}

}  // namespace tailors::internal
