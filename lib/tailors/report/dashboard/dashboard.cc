#include "tailors/report/dashboard/dashboard.h"

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/embedded.h"
#include "tailors/base/files.h"
#include "tailors/report/dashboard/dashboard_data.h"

namespace tailors::internal {
namespace {

// Each script becomes a module that page/loader.js can require() by its name.
std::string Modules() {
  std::string text;
  for (const auto& [path, source] : EmbeddedFiles()) {
    absl::string_view name = path;
    const bool ours = absl::ConsumePrefix(&name, "page/");
    if (!absl::ConsumeSuffix(&name, ".js") || name == "loader") continue;
    absl::StrAppend(&text, "register('", ours ? "./" : "",
                    absl::StripSuffix(absl::StripPrefix(name, "vega/"), ".min"),
                    "', function (exports, module, require) {\n", source, "\n});\n");
  }
  return absl::StrReplaceAll(
      text, {{"</script", "<\\/script"}, {"<!--", "\\x3c!--"}, {"//# sourceMappingURL=", "// "}});
}

using PageWriter = absl::FunctionRef<absl::Status(absl::string_view)>;

absl::Status WriteData(const PageData& data, PageWriter write) {
  // With no '<' in it, nothing in the data can end its element. The page sets all text as text.
  const auto write_json = [&](absl::string_view before, absl::string_view json) {
    return write(absl::StrCat(before, absl::StrReplaceAll(json, {{"<", "\\u003c"}})));
  };
  TAILORS_RETURN_IF_ERROR(write_json("", absl::StripSuffix(DumpJson(data.rest), "}")));
  for (const auto& [key, list] : data.lists) {
    TAILORS_RETURN_IF_ERROR(write(absl::StrCat(",\"", key, "\":[")));
    for (size_t i = 0; i < list.size(); ++i)
      TAILORS_RETURN_IF_ERROR(write_json(i == 0 ? "" : ",", list.texts()[i]));
    TAILORS_RETURN_IF_ERROR(write("]"));
  }
  return write("}");
}

absl::Status WriteInPieces(const PageData& data, PageWriter write) {
  const auto& files = EmbeddedFiles();
  if (!files.contains("vega/vega.min.js") && !files.contains("vega/vega-view.min.js")) {
    return Failure(
        "this build has no Vega, which draws the charts. Install Debian's libjs-vega or "
        "conda-forge's vega-cli, or run 'npm install vega' in the checkout, and build again");
  }
  const std::pair<absl::string_view, absl::string_view> frame =
      absl::StrSplit(files.at("page/index.html"), "/*DATA*/");
  const std::string script = absl::StrCat(files.at("page/loader.js"), Modules(), "load('./",
                                          data.rest.value("page", "main"), "');");
  TAILORS_RETURN_IF_ERROR(
      write(absl::StrReplaceAll(frame.first, {{"/*STYLE*/", files.at("page/style.css")}})));
  TAILORS_RETURN_IF_ERROR(WriteData(data, write));
  return write(absl::StrReplaceAll(frame.second, {{"/*SCRIPT*/", script}}));
}

}  // namespace

absl::StatusOr<std::string> MakeDashboard(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const PageData data, DashboardData({path}, ReadStoredResults));
  return PageOf(data);
}

absl::StatusOr<std::string> PageOf(const PageData& data) {
  std::string page;
  TAILORS_RETURN_IF_ERROR(WriteInPieces(data, [&](absl::string_view piece) {
    absl::StrAppend(&page, piece);
    return absl::OkStatus();
  }));
  return page;
}

absl::Status WritePage(const PageData& data, const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(path));
  TAILORS_RETURN_IF_ERROR(
      WriteInPieces(data, [&](absl::string_view piece) { return file.Write(piece); }));
  return file.Commit();
}

}  // namespace tailors::internal
