// Numbers and names as people type them.

#ifndef TAILORS_BASE_TYPED_TEXT_H_
#define TAILORS_BASE_TYPED_TEXT_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The two meanings of the suffix K, for the argument `kilo`. M and G are its square and its cube.
inline constexpr Count kBufferKilo = 1024;
inline constexpr Count kUsualKilo = 1000;

// A whole number of 0 or more: "65536", "65,536", "1e5", or with K, M or G, as "64K" and "1.5m".
std::optional<Count> ParseCount(absl::string_view text, Count kilo);

// The same, with a message for the user if `text` is no such number.
absl::StatusOr<Count> RequireCount(absl::string_view text, Count kilo);

// "0.1" or "10%".
std::optional<double> ParseShare(absl::string_view text);

// A share of 1 or more without a percent sign is probably a slip. For such a `text`, this gives the
// warning "5 is 500%; did you mean 5%?", with `quote` on both sides of the suggestion.
std::optional<std::string> MissingPercentWarning(absl::string_view text,
                                                 absl::string_view quote = "");

// "512 KiB" or "2.25 MiB": with no more digits than it needs, and at most three. It is for
// sizes that someone chose, such as a buffer's; FormatBytes() is for measured ones.
std::string ShortBytes(Count bytes);

// The place of `word` among `words`: as it is, or else in any letter case.
std::optional<size_t> FindWord(absl::string_view word, const std::vector<std::string>& words);

// The fewest letters that must be added, removed or changed to make one text of the other.
size_t EditDistance(absl::string_view from, absl::string_view to);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_TYPED_TEXT_H_
