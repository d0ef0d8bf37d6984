#ifndef TAILORS_IO_CHOOSE_VARIABLE_H_
#define TAILORS_IO_CHOOSE_VARIABLE_H_

#include <string>
#include <vector>

#include "tailors/base/status.h"

namespace tailors::internal {

// A matrix among those of one file.
struct Candidate {
  std::string name;
  bool sparse = false;
  bool scalar = false;
};

// The place of the one called `wanted`. If that is empty: the only sparse one, or else the only one
// that is more than a number. The error lists them, and calls the file `container`.
absl::StatusOr<size_t> ChooseVariable(const std::vector<Candidate>& candidates,
                                      const std::string& wanted, absl::string_view container);

// The warning for a reader that chose `read` by itself, and left the `others` of its file unread.
// Empty if there are none.
std::vector<std::string> WarningsOfUnread(const std::string& read, std::vector<std::string> others);

// "'a', 'b'", cut short beyond `most`.
std::string QuotedList(std::vector<std::string> names, size_t most = 12);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHOOSE_VARIABLE_H_
