#include "tailors/fetch/download.h"

#include <curl/curl.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <memory>
#include <thread>

#include "absl/strings/match.h"
#include "tailors/base/shared_library.h"
#include "tailors/base/version.h"

#define LIBCURL(name) TAILORS_FUNCTION(Library(), name)

// NOLINTBEGIN(google-runtime-int): libcurl's options are longs.
namespace tailors::internal {
namespace {

const SharedLibrary& Library() {
  static const SharedLibrary library(TAILORS_LIBCURL_SONAME);
  return library;
}

struct Transfer {
  AtomicFile& file;
  const DownloadOptions& options;
  absl::Status write_status;
};

size_t Receive(char* bytes, size_t size, size_t count, void* context) {
  auto& transfer = *static_cast<Transfer*>(context);
  transfer.write_status = transfer.file.Write({bytes, size * count});
  return transfer.write_status.ok() ? size * count : 0;
}

int Advance(void* context, curl_off_t total, curl_off_t done, curl_off_t /*to_send*/,
            curl_off_t /*sent*/) {
  static_cast<Transfer*>(context)->options.on_progress(static_cast<Count>(done),
                                                       static_cast<Count>(total));
  return 0;
}

bool MayPass(CURLcode code, long http_status) {
  if (code == CURLE_HTTP_RETURNED_ERROR)
    return http_status >= 500 || http_status == 408 || http_status == 429;
  constexpr std::array kPassing = {
      CURLE_PARTIAL_FILE, CURLE_OPERATION_TIMEDOUT, CURLE_COULDNT_CONNECT, CURLE_RECV_ERROR,
      CURLE_SEND_ERROR,   CURLE_GOT_NOTHING,        CURLE_HTTP2_STREAM};
  return std::count(kPassing.begin(), kPassing.end(), code) != 0;
}

const char* FirstVariable(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* value = std::getenv(name);
    if (value != nullptr && *value != 0) return value;
  }
  return nullptr;
}

// The collection redirects from https to plain http, where libcurl would drop https_proxy. It still
// applies no_proxy to each hop.
const char* ProxyForEveryHop(const std::string& url) {
  if (!absl::StartsWithIgnoreCase(url, "https:") ||
      FirstVariable({"http_proxy", "all_proxy", "ALL_PROXY"}) != nullptr)
    return nullptr;
  return FirstVariable({"https_proxy", "HTTPS_PROXY"});
}

// The file of certificates that the user names, as a proxy that opens TLS needs, or else the
// system's. The libcurl in a wheel would look for its own on the machine that built the wheel.
const char* TrustedCertificates() {
  if (const char* named = FirstVariable({"CURL_CA_BUNDLE", "SSL_CERT_FILE"})) return named;
  for (const char* path : {"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt",
                           "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"}) {
    if (access(path, R_OK) == 0) return path;
  }
  return nullptr;
}

// One attempt. A transient fault, which is worth a retry, has the status "unavailable".
absl::Status Try(const std::string& url, const std::string& path, const DownloadOptions& options,
                 absl::FunctionRef<absl::Status(const std::string&)> check) {
  TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(path));
  const std::shared_ptr<CURL> curl(LIBCURL(curl_easy_init)(), LIBCURL(curl_easy_cleanup));
  if (!curl) return Failure("cannot start libcurl");
  const auto set = [&](CURLoption option, auto value) {
    LIBCURL(curl_easy_setopt)(curl.get(), option, value);
  };
  Transfer transfer{file, options, {}};
  std::array<char, CURL_ERROR_SIZE> detail{};
  set(CURLOPT_URL, url.c_str());
  set(CURLOPT_USERAGENT, absl::StrCat("tailors/", kVersion).c_str());
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, 10L);
  set(CURLOPT_FAILONERROR, 1L);
  set(CURLOPT_CONNECTTIMEOUT, static_cast<long>(options.stall_seconds));
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, static_cast<long>(options.stall_seconds));
  const char* proxy = options.proxy.empty() ? ProxyForEveryHop(url) : options.proxy.c_str();
  if (proxy != nullptr) set(CURLOPT_PROXY, proxy);
  if (const char* bundle = TrustedCertificates()) set(CURLOPT_CAINFO, bundle);
  set(CURLOPT_ERRORBUFFER, detail.data());
  set(CURLOPT_WRITEFUNCTION, Receive);
  set(CURLOPT_WRITEDATA, &transfer);
  set(CURLOPT_NOPROGRESS, 0L);
  set(CURLOPT_XFERINFOFUNCTION, Advance);
  set(CURLOPT_XFERINFODATA, &transfer);

  const CURLcode code = LIBCURL(curl_easy_perform)(curl.get());
  TAILORS_RETURN_IF_ERROR(transfer.write_status);
  if (code != CURLE_OK) {
    long http_status = 0;
    LIBCURL(curl_easy_getinfo)(curl.get(), CURLINFO_RESPONSE_CODE, &http_status);
    const std::string message =
        absl::StrCat(url, ": ", detail[0] != 0 ? detail.data() : LIBCURL(curl_easy_strerror)(code));
    return MayPass(code, http_status) ? absl::UnavailableError(message) : Failure(message);
  }
  TAILORS_RETURN_IF_ERROR(file.Flush());
  TAILORS_RETURN_IF_ERROR(At(url, check(file.draft_path())));
  return file.Commit();
}

}  // namespace

absl::Status Download(const std::string& url, const std::string& path,
                      const DownloadOptions& options,
                      absl::FunctionRef<absl::Status(const std::string&)> check) {
  TAILORS_RETURN_IF_ERROR(Library().status());
  double wait_seconds = options.first_wait_seconds;
  for (Count retry = 0;; ++retry) {
    absl::Status status = Try(url, path, options, check);
    if (!absl::IsUnavailable(status) || retry == options.retries) return status;
    options.on_retry(std::string(status.message()));
    std::this_thread::sleep_for(std::chrono::duration<double>(wait_seconds));
    wait_seconds = std::min(2 * wait_seconds, 30.0);
  }
}

}  // namespace tailors::internal
// NOLINTEND(google-runtime-int)
