#ifndef TAILORS_BASE_SHELL_H_
#define TAILORS_BASE_SHELL_H_

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace tailors::internal {

// One word of a POSIX shell that stands for exactly `text`.
inline std::string ShellQuote(absl::string_view text) {
  return absl::StrCat("'", absl::StrReplaceAll(text, {{"'", "'\\''"}}), "'");
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SHELL_H_
