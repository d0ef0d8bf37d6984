#ifndef TAILORS_FETCH_DOWNLOAD_H_
#define TAILORS_FETCH_DOWNLOAD_H_

#include <functional>
#include <string>

#include "tailors/base/files.h"

namespace tailors::internal {

struct DownloadOptions {
  Count retries = 3;                // After the first try, for transient faults.
  double first_wait_seconds = 0.5;  // Doubles with each retry, up to 30 s.
  Count stall_seconds = 60;
  std::string proxy;  // Empty: as http_proxy, https_proxy and no_proxy say.
  // Bytes so far, and in all; 0 if the server does not say.
  std::function<void(Count, Count)> on_progress = [](Count, Count) {};
  std::function<void(const std::string&)> on_retry = [](const std::string&) {};
};

// Gets `url` with libcurl, following redirects. The file appears at `path` only if all of it has
// come and `check` accepts it. `check` is given the path of the temporary file.
absl::Status Download(const std::string& url, const std::string& path,
                      const DownloadOptions& options,
                      absl::FunctionRef<absl::Status(const std::string&)> check);

}  // namespace tailors::internal

#endif  // TAILORS_FETCH_DOWNLOAD_H_
