#ifndef TAILORS_REPORT_TABLE_H_
#define TAILORS_REPORT_TABLE_H_

#include <array>
#include <string>
#include <vector>

#include "tailors/base/json.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

// A text table. Columns of numbers are aligned on the right.
class Table {
 public:
  explicit Table(std::vector<std::string> header) : rows_{std::move(header)} {}

  void Add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  std::string Render() const;
  const std::vector<std::vector<std::string>>& rows() const { return rows_; }

 private:
  std::vector<std::vector<std::string>> rows_;
};

std::string Millijoules(double picojoules);  // 26.91
std::string Milliseconds(double seconds);

// Cells. Each takes a JSON number, and gives "-" for null.
std::string Grouped(const Json& count);  // 1,234,567
std::string Times(const Json& ratio);    // 2.31x
std::string Percent(const Json& share);  // 10.6%

// "1.79x to 1.85x". The ends are rounded outwards, and get a third decimal if they are close.
std::string IntervalText(const std::array<double, 2>& ratios);

// "1 matrix", "1,200 matrices".
std::string Plural(Count count, const char* one, const char* many);

// Users' text with its control characters made harmless to a terminal.
std::string Printable(absl::string_view text);

// Text on as many lines as it needs.
std::string Paragraph(absl::string_view text);

// An item of a list, on as many lines as it needs.
std::string Bullet(absl::string_view text);

// Ends a list of `count` items that shows only `most`: "... and 3 " and then `rest`. Empty if all
// are shown.
std::string AndTheRest(size_t count, size_t most, absl::string_view rest);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_TABLE_H_
