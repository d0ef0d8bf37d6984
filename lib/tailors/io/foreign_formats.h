#ifndef TAILORS_IO_FOREIGN_FORMATS_H_
#define TAILORS_IO_FOREIGN_FORMATS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace tailors::internal {

// What a file that begins with `head` is, and how to convert it, if it is of a known format that
// is not read. The first looks for binary formats, and the second for text.
std::optional<std::string> ForeignBinary(absl::string_view head, absl::string_view path);
const char* ForeignText(absl::string_view head);

// Whether `head` begins an INI file, or lines of "key: value" or "key = value".
bool IsSettingsText(absl::string_view head);

// Like ForeignText(), for an archive that has a member called `member`.
const char* ForeignArchive(absl::string_view member);

}  // namespace tailors::internal

#endif  // TAILORS_IO_FOREIGN_FORMATS_H_
