#include "apps/tailors/output.h"

#include <cstdio>
#include <filesystem>

#include "absl/strings/str_split.h"
#include "apps/tailors/job_watch.h"
#include "tailors/base/files.h"
#include "tailors/report/documents/file_views.h"
#include "tailors/report/table.h"

namespace tailors::internal::app {

absl::Status Print(absl::string_view text) {
  const auto hidden = JobWatch::Hide();
  return WriteFile("-", text);
}

bool WantsJson(const Flags& flags, const std::string& path) {
  return path.ends_with(".json") || (flags.json() && !path.ends_with(".csv"));
}

absl::Status TellWritten(const Flags& flags, const std::string& path) {
  std::error_code error;
  const Count bytes = std::filesystem::file_size(path, error);
  if (path == "-" || error) return absl::OkStatus();
  return PrintResult(flags, WrittenFile{path, bytes});
}

absl::Status WriteAndTell(const Flags& flags, const std::string& path, absl::string_view bytes) {
  TAILORS_RETURN_IF_ERROR(WriteFile(path, bytes));
  return TellWritten(flags, path);
}

void Say(absl::string_view message) {
  std::string text = "tailors: ";
  for (const absl::string_view line : absl::StrSplit(message, '\n'))
    absl::StrAppend(&text, Printable(line), "\n");
  const auto hidden = JobWatch::Hide();
  std::fputs(text.c_str(), stderr);
}

void Warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) Say("warning: " + warning);
}

Messages ToStandardError() {
  return {[](const std::string& message) { Say(message); },
          [](const std::string& warning) { Warn({warning}); }};
}

}  // namespace tailors::internal::app
