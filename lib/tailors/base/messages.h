#ifndef TAILORS_BASE_MESSAGES_H_
#define TAILORS_BASE_MESSAGES_H_

#include <functional>
#include <string>
#include <vector>

namespace tailors::internal {

// Where the library's words to the user go, since it never prints.
struct Messages {
  void Warn(const std::vector<std::string>& warnings) const {
    for (const std::string& warning : warnings) warn(warning);
  }

  std::function<void(const std::string&)> say;  // What was done, or taken for granted.
  std::function<void(const std::string&)> warn;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_MESSAGES_H_
