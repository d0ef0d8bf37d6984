#include "tailors/report/table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"

namespace tailors::internal {
namespace {

// The decimals to print: two, or as many as show two digits of a small ratio.
int DecimalsOfRatio(double ratio) {
  if (!(ratio > 0)) return 2;
  return static_cast<int>(std::clamp(1 - std::floor(std::log10(ratio)), 2.0, 12.0));
}

// The first line begins with `lead`, and the others with `indent`, which is as long.
std::string Wrapped(absl::string_view text, const std::string& lead, const std::string& indent) {
  constexpr size_t kWidth = 100;
  std::string lines;
  std::string line = lead;
  for (const absl::string_view word : absl::StrSplit(text, ' ')) {
    if (line.size() > lead.size() && line.size() + 1 + word.size() > kWidth)
      absl::StrAppend(&lines, std::exchange(line, indent), "\n");
    absl::StrAppend(&line, line.size() > lead.size() ? " " : "", Printable(word));
  }
  return absl::StrCat(lines, line, "\n");
}

}  // namespace

std::string Table::Render() const {
  std::vector<size_t> widths(rows_[0].size());
  std::vector<bool> numeric(widths.size(), true);
  for (size_t row = 0; row < rows_.size(); ++row) {
    for (size_t i = 0; i < widths.size(); ++i) {
      const std::string& cell = rows_[row][i];
      widths[i] = std::max(widths[i], cell.size());
      if (row > 0 && cell.find_first_not_of("0123456789,.x%~+-e") != std::string::npos)
        numeric[i] = false;
    }
  }
  std::string text;
  for (const std::vector<std::string>& row : rows_) {
    for (size_t i = 0; i < widths.size(); ++i) {
      const std::string gap(widths[i] - row[i].size(), ' ');
      absl::StrAppend(&text, i == 0 ? "" : "  ", numeric[i] ? gap : "", Printable(row[i]),
                      numeric[i] ? "" : gap);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string Milliseconds(double seconds) { return Millijoules(seconds * 1e12); }

std::string Millijoules(double picojoules) {
  const double value = picojoules * 1e-9;
  // From there on, four digits would need an exponent.
  return value >= 9999.5 && value < 1e12 ? absl::StrFormat("%.0f", value)
                                         : absl::StrFormat("%.4g", value);
}

std::string Grouped(const Json& count) {
  if (count.is_null()) return "-";
  std::string digits = absl::StrCat(count.get<uint64_t>());
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string Times(const Json& ratio) {
  if (ratio.is_null()) return "-";
  const auto value = ratio.get<double>();
  return absl::StrFormat("%.*fx", DecimalsOfRatio(value), value);
}

std::string Percent(const Json& share) {
  return share.is_null() ? "-" : absl::StrFormat("%.1f%%", 100 * share.get<double>());
}

std::string Plural(Count count, const char* one, const char* many) {
  return absl::StrCat(Grouped(count), " ", count == 1 ? one : many);
}

std::string Printable(absl::string_view text) {
  std::string safe(text);
  std::replace_if(
      safe.begin(), safe.end(), [](char c) { return absl::ascii_iscntrl(static_cast<uint8_t>(c)); },
      '?');
  return safe;
}

std::string IntervalText(const std::array<double, 2>& ratios) {
  const int decimals = std::max(DecimalsOfRatio(ratios[0]), ratios[1] - ratios[0] < 0.01 ? 3 : 2);
  const double scale = std::pow(10, decimals);
  return absl::StrFormat("%.*fx to %.*fx", decimals, std::floor(ratios[0] * scale) / scale,
                         decimals, std::ceil(ratios[1] * scale) / scale);
}

std::string AndTheRest(size_t count, size_t most, absl::string_view rest) {
  return count > most ? absl::StrCat("... and ", count - most, " ", rest) : "";
}

std::string Paragraph(absl::string_view text) { return Wrapped(text, "", ""); }

std::string Bullet(absl::string_view text) { return Wrapped(text, "- ", "  "); }

}  // namespace tailors::internal
