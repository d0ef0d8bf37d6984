// Keeps the schemas, and the manual's table of settings, as the library's tables declare them:
//
//   tailors_generated ROOT          fails if a file is out of date
//   tailors_generated ROOT write    writes them
#include <iostream>

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/config/setting_table.h"
#include "tests/generated/schemas.h"

namespace tailors::internal::test {
namespace {

std::string Code(const std::string& text) { return text.empty() ? "none" : "`" + text + "`"; }

std::string MeaningOf(const Setting& setting) {
  const std::string words = Code(absl::StrJoin(setting.type.words, "`, `"));
  std::string text = setting.help;
  if (setting.type.kind == SettingType::Kind::kChoice)
    absl::StrAppend(&text, " One of ", words, ".");
  if (setting.type.range && !setting.type.words.empty())
    absl::StrAppend(&text, " It may be ", words, ".");
  std::vector<std::string> needs;
  if (setting.only_if.trait != nullptr) needs.push_back(DataflowsThat(setting.only_if.trait));
  // A trait that all dataflows have is not worth a mention.
  std::erase(needs, "dataflow=" + absl::StrJoin(DataflowNames(), " or "));
  if (setting.only_if.text != nullptr) needs.emplace_back(setting.only_if.text);
  if (!needs.empty()) absl::StrAppend(&text, " It needs ", absl::StrJoin(needs, " and "), ".");
  return text;
}

std::string RowOf(const Setting& setting) {
  return absl::StrCat("| ", Code(setting.key), " | ",
                      Code(TextOf(setting.type.get(Settings()).value_or(std::string()))), " | ",
                      setting.unit, " | ", absl::StrJoin(StageNames(setting.stages), ", "), " | ",
                      MeaningOf(setting), " |\n");
}

absl::StatusOr<std::string> WithTableOfSettings(std::string page) {
  const std::string head = "| Key | Default | Unit | Stage | Meaning |\n|---|---|---|---|---|\n";
  const size_t begin = page.find(head);
  const size_t end = page.find("\n\n", begin);
  if (end == std::string::npos) return Failure("the manual has no table of settings");
  std::string table = head;
  for (const Setting& setting : SettingTable()) table += RowOf(setting);
  return page.replace(begin, end + 1 - begin, table);
}

absl::Status Keep(const std::string& path, bool write,
                  absl::FunctionRef<absl::StatusOr<std::string>(const std::string&)> update) {
  TAILORS_ASSIGN_OR_RETURN(const std::string before, ReadFile(path));
  TAILORS_ASSIGN_OR_RETURN(const std::string after, update(before));
  if (after == before) return absl::OkStatus();
  if (write) return WriteFile(path, after);
  return Failure(path, " is out of date; run 'cmake --build build --target regenerate'");
}

absl::Status KeepSchema(const std::string& path, bool write, Json (*update)(Json)) {
  return Keep(path, write, [&](const std::string& text) -> absl::StatusOr<std::string> {
    TAILORS_ASSIGN_OR_RETURN(const Json schema, ParseJson(text, path));
    return SchemaText(update(schema));
  });
}

absl::Status KeepAll(const std::string& root, bool write) {
  TAILORS_RETURN_IF_ERROR(
      KeepSchema(root + "/schemas/architecture.schema.json", write, ArchitectureSchema));
  TAILORS_RETURN_IF_ERROR(KeepSchema(root + "/schemas/run.schema.json", write, RunSchema));
  TAILORS_RETURN_IF_ERROR(
      KeepSchema(root + "/schemas/sweep-row.schema.json", write, SweepRowSchema));
  for (const char* file : {"/schemas/fetch.schema.json", "/schemas/sweep-work.schema.json"})
    TAILORS_RETURN_IF_ERROR(KeepSchema(root + file, write, WithForecastDefinition));
  return Keep(root + "/docs/settings.md", write, WithTableOfSettings);
}

}  // namespace
}  // namespace tailors::internal::test

int main(int argc, char** argv) {
  const absl::Status status = tailors::internal::test::KeepAll(argc > 1 ? argv[1] : ".", argc > 2);
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 1;
}
