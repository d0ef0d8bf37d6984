#include "tailors/base/typed_text.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"

namespace tailors::internal {
namespace {

// Without the commas, if they stand between groups of three digits.
std::string WithoutGrouping(absl::string_view text) {
  std::string digits;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool due = i > 0 && (text.size() - i) % 4 == 0;
    if (due != (text[i] == ',')) return std::string(text);
    if (!due) digits.push_back(text[i]);
  }
  return digits;
}

}  // namespace

std::optional<Count> ParseCount(absl::string_view text, Count kilo) {
  const std::string lower =
      absl::AsciiStrToLower(WithoutGrouping(absl::StripAsciiWhitespace(text)));
  Count whole = 0;
  if (absl::SimpleAtoi(lower, &whole)) return whole;
  absl::string_view digits = lower;
  if (absl::ConsumeSuffix(&digits, "i")) kilo = kBufferKilo;
  const size_t power = digits.empty() ? 0 : std::string("kmg").find(digits.back()) + 1;
  if (power > 0) digits.remove_suffix(1);
  double number = 0;
  if (!absl::SimpleAtod(power > 0 ? digits : lower, &number)) return std::nullopt;
  number *= std::pow(static_cast<double>(kilo), static_cast<double>(power));
  if (!(number >= 0 && number < 0x1p53) || (power == 0 && number != std::floor(number)))
    return std::nullopt;
  return static_cast<Count>(std::llround(number));
}

absl::StatusOr<Count> RequireCount(absl::string_view text, Count kilo) {
  if (const std::optional<Count> count = ParseCount(text, kilo)) return *count;
  return WrongCall(Quoted(text), " is not a whole number of 0 or more");
}

std::optional<double> ParseShare(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  const bool percent = absl::ConsumeSuffix(&text, "%");
  double number = 0;
  if (!absl::SimpleAtod(text, &number)) return std::nullopt;
  if (!percent) return number;
  // Parsing "0.7e-2" gives exactly the same number as "0.007", which dividing by 100 may not. So
  // the division is only for text that already has an exponent.
  double share = 0;
  return absl::SimpleAtod(std::string(absl::StripAsciiWhitespace(text)) + "e-2", &share)
             ? share
             : number / 100;
}

std::optional<std::string> MissingPercentWarning(absl::string_view text, absl::string_view quote) {
  const double share = ParseShare(text).value_or(0);
  if (share >= 1 && !absl::StrContains(text, '%'))
    return absl::StrCat(text, " is ", 100 * share, "%; did you mean ", quote, text, "%", quote,
                        "?");
  return std::nullopt;
}

std::string ShortBytes(Count bytes) {
  constexpr std::array kUnits = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  auto size = static_cast<double>(bytes);
  size_t unit = 0;
  for (; size >= 1023.5; ++unit) size /= 1024;
  return size >= 999.5 ? absl::StrFormat("%.0f %s", size, kUnits[unit])
                       : absl::StrFormat("%.3g %s", size, kUnits[unit]);
}

std::optional<size_t> FindWord(absl::string_view word, const std::vector<std::string>& words) {
  auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end()) {
    found = std::find_if(words.begin(), words.end(), [&](const std::string& known) {
      return absl::EqualsIgnoreCase(known, word);
    });
  }
  return found == words.end() ? std::nullopt
                              : std::optional(static_cast<size_t>(found - words.begin()));
}

size_t EditDistance(absl::string_view from, absl::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : from) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replaced = diagonal + (c == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace tailors::internal
