#include "tailors/io/tokens.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"

namespace tailors::internal {
namespace {

bool ConsumeOneOf(absl::string_view& text, absl::string_view choices) {
  if (text.empty() || std::find(choices.begin(), choices.end(), text[0]) == choices.end()) {
    return false;
  }
  text.remove_prefix(1);
  return true;
}

bool IsNotFinite(absl::string_view word) {
  return absl::EqualsIgnoreCase(word, "nan") || absl::EqualsIgnoreCase(word, "inf") ||
         absl::EqualsIgnoreCase(word, "infinity") || absl::StartsWithIgnoreCase(word, "nan(") ||
         absl::StartsWith(word, "1.#");  // Old Microsoft runtimes: 1.#INF, 1.#QNAN.
}

}  // namespace

absl::string_view Trim(absl::string_view text) {
  while (!text.empty() && IsSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsSpace(text.back())) text.remove_suffix(1);
  return text;
}

bool IsBlankOrComment(absl::string_view line) { return NextWord(line).empty(); }

absl::string_view NextWord(absl::string_view& line) {
  const char* end = line.data() + line.size();
  const char* first = std::find_if_not(line.data(), end, IsSpace);
  if (first != end && (*first == '%' || *first == '#')) first = end;
  const char* last = std::find_if(first, end, IsSpace);
  line = {last, static_cast<size_t>(end - last)};
  return {first, static_cast<size_t>(last - first)};
}

std::optional<Count> ParseWhole(absl::string_view word) {
  Count whole = 0;
  if (absl::SimpleAtoi(word, &whole)) return whole;
  double real = 0;
  if (absl::SimpleAtod(word, &real) && real >= 0 && real < 0x1p53 && real == std::floor(real)) {
    return static_cast<Count>(real);
  }
  return std::nullopt;
}

Value ClassifyValue(absl::string_view word) {
  ConsumeOneOf(word, "+-");
  if (IsNotFinite(word)) return Value::kNonzero;
  const bool hexadecimal = absl::StartsWithIgnoreCase(word, "0x");
  if (hexadecimal) word.remove_prefix(2);

  bool any_digit = false;
  bool nonzero = false;
  const auto consume_digits = [&] {
    while (!word.empty() &&
           (IsDigit(word[0]) ||
            (hexadecimal && absl::ascii_isxdigit(static_cast<uint8_t>(word[0]))))) {
      any_digit = true;
      nonzero = nonzero || word[0] != '0';
      word.remove_prefix(1);
    }
  };
  consume_digits();
  if (ConsumeOneOf(word, ".,")) consume_digits();
  if (!any_digit) return Value::kInvalid;

  // Fortran drops the letter before an exponent of three digits: 1.0-100.
  const bool letter = ConsumeOneOf(word, hexadecimal ? "pP" : "eEdDqQ");
  const bool sign = ConsumeOneOf(word, "+-");
  const bool well_formed = letter || sign
                               ? !word.empty() && std::all_of(word.begin(), word.end(), IsDigit)
                               : word.empty();
  if (!well_formed) return Value::kInvalid;
  return nonzero ? Value::kNonzero : Value::kZero;
}

}  // namespace tailors::internal
