#include "tailors/report/csv.h"

#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/model/energy.h"
#include "tailors/model/settings.h"

namespace tailors::internal {
namespace {

struct Column {
  std::string name;
  Json::json_pointer place;
};

// The column is named after its place: "/nonzeros/dram/a" is nonzeros_dram_a.
Column ColumnAt(const std::string& place) {
  return {absl::StrReplaceAll(place.substr(1), {{"/", "_"}}), Json::json_pointer(place)};
}

const std::vector<Column>& RunColumns() {
  using Pointer = Json::json_pointer;
  static const std::vector<Column> columns = {
      {"name", Pointer("/workload/name")},
      {"path", Pointer("/workload/a/path")},
      {"hash", Pointer("/workload/a/hash")},
      {"synthetic", Pointer("/workload/a/synthetic")},
      ColumnAt("/version"),
      ColumnAt("/model_version"),
      {"rows", Pointer("/workload/a/rows")},
      {"cols", Pointer("/workload/a/cols")},
      {"nonzeros", Pointer("/workload/a/nonzeros")},
      {"multiplies", Pointer("/workload/multiplies")},
      {"output_nonzeros", Pointer("/workload/output_nonzeros")},
      {"output_count_method", Pointer("/workload/output_count/method")}};
  return columns;
}

const std::vector<Column>& ResultColumns() {
  static const std::vector<Column> columns = [] {
    std::vector<Column> list = {ColumnAt("/variant")};
    for (const std::string level : {"glb", "pe"}) {
      for (size_t i = 0; i < 3; ++i) {
        list.push_back({absl::StrCat("tile_", level, "_", std::string(1, "mkn"[i])),
                        Json::json_pointer(absl::StrCat("/tiles/", level, "/", i))});
      }
    }
    for (const char* place : {"/cycles",
                              "/bottleneck",
                              "/cycles_by/dram",
                              "/cycles_by/glb",
                              "/cycles_by/compute",
                              "/energy_pj",
                              "/nonzeros/dram/a",
                              "/nonzeros/dram/b",
                              "/nonzeros/dram/spilled",
                              "/nonzeros/glb/a",
                              "/nonzeros/glb/b",
                              "/bytes/dram/a",
                              "/bytes/dram/b",
                              "/bytes/dram/spilled",
                              "/bytes/dram/z",
                              "/bytes/glb/a",
                              "/bytes/glb/b",
                              "/spilled_count/method",
                              "/lower_bound/dram_bytes_ratio",
                              "/tax/tiles",
                              "/tax/nonzeros"}) {
      list.push_back(ColumnAt(place));
    }
    for (const Action& action : kActions) {
      const Column column = ColumnAt(absl::StrCat("/energy_pj_by/", action.component));
      if (column.name != list.back().name) list.push_back(column);
    }
    for (const char* buffer : {"glb/a", "glb/b", "pe/a", "pe/b"}) {
      for (const char* figure : {"overbooking_rate", "utilisation", "bumped_share", "reused_share",
                                 "streaming_overhead"}) {
        Column column = ColumnAt(absl::StrCat("/buffers/", buffer, "/", figure));
        column.name = std::string(absl::StripPrefix(column.name, "buffers_"));
        list.push_back(column);
      }
    }
    return list;
  }();
  return columns;
}

const std::vector<std::string>& SettingColumns() {
  static const std::vector<std::string> keys = SettingKeys();
  return keys;
}

// "glb.capacity.a" is also known where only "glb.capacity" is written.
std::string SettingCell(const Json& settings, const std::string& key) {
  auto value = settings.find(key);
  if (value == settings.end()) value = settings.find(key.substr(0, key.rfind('.')));
  return value == settings.end() ? "" : CsvCell(*value);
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

std::string RunCsvHeader() {
  std::string line;
  for (const Column& column : RunColumns()) absl::StrAppend(&line, column.name, ",");
  for (const std::string& key : SettingColumns()) absl::StrAppend(&line, key, ",");
  for (const Column& column : ResultColumns()) absl::StrAppend(&line, column.name, ",");
  line.back() = '\n';
  return line;
}

std::string RunCsvRows(const Json& run) {
  std::string common;
  for (const Column& column : RunColumns())
    absl::StrAppend(&common, CsvCell(run.at(column.place)), ",");
  for (const std::string& key : SettingColumns())
    absl::StrAppend(&common, SettingCell(run.at("settings"), key), ",");
  std::string lines;
  for (const Json& result : run.at("results")) {
    lines += common;
    for (const Column& column : ResultColumns())
      absl::StrAppend(&lines, CsvCell(result.at(column.place)), ",");
    lines.back() = '\n';
  }
  return lines;
}

}  // namespace tailors::internal
