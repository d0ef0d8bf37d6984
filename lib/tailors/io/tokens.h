#ifndef TAILORS_IO_TOKENS_H_
#define TAILORS_IO_TOKENS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"

// The words and numbers of text formats, in every spelling that files use.
namespace tailors::internal {

// Includes the Ctrl-Z that ends some DOS files.
constexpr bool IsSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a'; }
constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }

absl::string_view Trim(absl::string_view text);

// Whether `line` is blank, or a comment that starts with % or #.
bool IsBlankOrComment(absl::string_view line);

// Takes the next word off `line`. Empty at the end of the line or at a trailing comment.
absl::string_view NextWord(absl::string_view& line);

// A whole number of 0 or more. "+7", "7.0" and "1e+05", as R and MATLAB write, are accepted.
std::optional<Count> ParseWhole(absl::string_view word);

enum class Value { kZero, kNonzero, kInvalid };

// Classifies a number by its spelling alone, so 1e-400 is a nonzero. So are NaN and infinity.
Value ClassifyValue(absl::string_view word);

}  // namespace tailors::internal

#endif  // TAILORS_IO_TOKENS_H_
