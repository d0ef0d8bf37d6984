#include "tailors/report/documents/csv.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/report/documents/figures.h"

namespace tailors::internal {

namespace {

// Adds a cell for each number or text in `value`, under its keys joined by underscores.
void AddCells(const std::string& key, const Json& value, Json& cells) {
  if (value.is_object()) {
    for (const auto& [name, part] : value.items())
      AddCells(key.empty() || key == "gains" ? name : absl::StrCat(key, "_", name), part, cells);
  } else if (key.ends_with("_interval_95")) {
    const absl::string_view stem = absl::StripSuffix(key, "_interval_95");
    cells[absl::StrCat(stem, "_low")] = value[0];
    cells[absl::StrCat(stem, "_high")] = value[1];
  } else if (value.is_array()) {
    cells[key] =
        absl::StrJoin(value, key == "notes" ? ";" : "x",
                      [](std::string* out, const Json& item) { *out += JsonToText(item); });
  } else {
    cells[key] = value;
  }
}

}  // namespace

std::string CsvCell(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_number_unsigned()) return absl::StrCat(value.get<uint64_t>());
  std::string text = JsonToText(value);
  if (value.is_string() && !text.empty() && absl::StrContains("=+-@\t\r", text[0]))
    text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return absl::StrCat("\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

Json FlatCells(const Json& row) {
  Json cells = Json::object();
  AddCells("", row, cells);
  return cells;
}

std::string CsvHeaderOf(const Json& columns) {
  Json names = columns;
  for (const auto& column : names.items()) column.value() = column.key();
  return CsvLineOf(names, columns);
}

std::string CsvLineOf(const Json& cells, const Json& columns) {
  std::vector<std::string> line;
  for (const auto& column : columns.items())
    line.push_back(CsvCell(cells.value(column.key(), Json())));
  return absl::StrJoin(line, ",") + "\n";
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
