#ifndef TAILORS_BASE_STATUS_H_
#define TAILORS_BASE_STATUS_H_

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

#define TAILORS_PASTE_EXPANDED(a, b) a##b
#define TAILORS_PASTE(a, b) TAILORS_PASTE_EXPANDED(a, b)
#define TAILORS_FRESH_NAME TAILORS_PASTE(tailors_result_, __COUNTER__)

// NOLINTBEGIN(bugprone-macro-parentheses): `holder` and `target` are declared here.
#define TAILORS_RETURN_IF_ERROR_VIA(holder, expression) \
  do {                                                  \
    absl::Status holder = (expression);                 \
    if (!holder.ok()) return holder;                    \
  } while (false)

#define TAILORS_ASSIGN_OR_RETURN_VIA(holder, target, expression) \
  auto holder = (expression);                                    \
  if (!holder.ok()) return holder.status();                      \
  target = *std::move(holder)
// NOLINTEND(bugprone-macro-parentheses)

#define TAILORS_RETURN_IF_ERROR(...) TAILORS_RETURN_IF_ERROR_VIA(TAILORS_FRESH_NAME, (__VA_ARGS__))

#define TAILORS_ASSIGN_OR_RETURN(target, ...) \
  TAILORS_ASSIGN_OR_RETURN_VIA(TAILORS_FRESH_NAME, target, (__VA_ARGS__))

namespace tailors::internal {

// The caller asked for something impossible. The program exits with status 2.
template <typename... Parts>
absl::Status WrongCall(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// The call was sound but its input was not.
template <typename... Parts>
absl::Status Failure(const Parts&... parts) {
  return absl::FailedPreconditionError(absl::StrCat(parts...));
}

// The input needs more memory than is allowed.
template <typename... Parts>
absl::Status TooLarge(const Parts&... parts) {
  return absl::ResourceExhaustedError(absl::StrCat(parts...));
}

// `status` with another message. Its code and payloads stay.
inline absl::Status WithMessage(const absl::Status& status, absl::string_view message) {
  absl::Status reworded(status.code(), message);
  status.ForEachPayload(
      [&](absl::string_view key, const absl::Cord& payload) { reworded.SetPayload(key, payload); });
  return reworded;
}

// `status`, with `place` before its message.
inline absl::Status At(absl::string_view place, const absl::Status& status) {
  return status.ok() ? status : WithMessage(status, absl::StrCat(place, ": ", status.message()));
}

// Untrusted text made fit for a message: quoted, escaped and cut short.
inline std::string Quoted(absl::string_view text) {
  constexpr size_t kLongest = 60;
  return absl::StrCat("'", absl::CHexEscape(text.substr(0, kLongest)),
                      text.size() > kLongest ? "...'" : "'");
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_STATUS_H_
