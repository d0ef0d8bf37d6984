#ifndef TAILORS_CONFIG_SUGGESTIONS_H_
#define TAILORS_CONFIG_SUGGESTIONS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace tailors::internal {

// The one of the settings' `keys` that someone probably meant by `unknown`: it is misspelt, or is a
// part of that key, or is what another tool calls it. Returns nothing if no key is that close.
std::optional<std::string> KeyMeantBy(absl::string_view unknown,
                                      const std::vector<std::string>& keys);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SUGGESTIONS_H_
