#ifndef TAILORS_APPS_TAILORS_OUTPUT_H_
#define TAILORS_APPS_TAILORS_OUTPUT_H_

#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "nlohmann/json.hpp"
#include "tailors/base/json.h"
#include "tailors/base/messages.h"

namespace tailors::internal::app {

// To standard output. A full disk or a closed pipe is an error.
absl::Status Print(absl::string_view text);

// Prints a result's document if --json was given, and its table otherwise.
template <typename Result>
absl::Status PrintResult(const Flags& flags, const Result& result) {
  return Print(flags.json() ? DumpJson(DocumentOf(result), true) + "\n" : TableOf(result));
}

// For a file that may be CSV or JSON: its extension decides, and otherwise --json.
bool WantsJson(const Flags& flags, const std::string& path);

// Says that `path` has been written, unless it is standard output: a tailors.written/1 document.
absl::Status TellWritten(const Flags& flags, const std::string& path);
absl::Status WriteAndTell(const Flags& flags, const std::string& path, absl::string_view bytes);

// To standard error, with the program's name.
void Say(absl::string_view message);
void Warn(const std::vector<std::string>& warnings);
Messages ToStandardError();

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_OUTPUT_H_
