#include "tailors/report/documents/csv.h"

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "nlohmann/json.hpp"
#include "tailors/report/documents/figures.h"

namespace tailors::internal {

std::string CsvCell(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_number_unsigned()) return absl::StrCat(value.get<uint64_t>());
  std::string text = JsonToText(value);
  if (value.is_string() && !text.empty() && absl::StrContains("=+-@\t\r", text[0]))
    text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return absl::StrCat("\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

std::string RunCsvHeader() {
  std::string line;
  for (const Figure& figure : Figures()) absl::StrAppend(&line, figure.key, ",");
  line.back() = '\n';
  return line;
}

std::string CsvRowsOf(const RunResult& run) {
  std::string lines;
  for (const VariantResult& result : run.results) {
    const ResultRow row(run, result);
    for (const Figure& figure : Figures()) absl::StrAppend(&lines, CsvCell(figure.value(row)), ",");
    lines.back() = '\n';
  }
  return lines;
}

}  // namespace tailors::internal
