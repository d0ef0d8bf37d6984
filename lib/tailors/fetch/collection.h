#ifndef TAILORS_FETCH_COLLECTION_H_
#define TAILORS_FETCH_COLLECTION_H_

#include "tailors/fetch/collection_index.h"
#include "tailors/fetch/download.h"

namespace tailors::internal {

// The SuiteSparse Matrix Collection (Davis and Hu, 2011) behind a cache folder, which holds
// ssstats.csv and GROUP/NAME.tar.gz.
struct Collection {
  enum class Got {
    kCached,
    kDownloaded,
    kDownloadedUnchecked,  // Too large to read here, so not checked against the index.
  };

  // $TAILORS_CACHE, or "tailors" in the user's cache folder.
  static std::string DefaultCache();

  absl::StatusOr<std::vector<IndexEntry>> Index(bool refresh) const;

  std::string PathOf(const IndexEntry& entry) const;

  // Downloads a matrix unless it is in the cache, and checks its size against the index.
  absl::StatusOr<Got> Get(const IndexEntry& entry) const;

  std::string mirror = "https://sparse.tamu.edu";
  std::string cache = DefaultCache();
  DownloadOptions download;
};

}  // namespace tailors::internal

#endif  // TAILORS_FETCH_COLLECTION_H_
