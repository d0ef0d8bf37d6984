#ifndef TAILORS_BASE_EMBEDDED_H_
#define TAILORS_BASE_EMBEDDED_H_

#include <map>
#include <string>

#include "absl/strings/string_view.h"

namespace tailors::internal {

// The files that the build put into the library, by path: "presets/paper.json" and so on.
const std::map<std::string, absl::string_view>& EmbeddedFiles();

}  // namespace tailors::internal

#endif  // TAILORS_BASE_EMBEDDED_H_
