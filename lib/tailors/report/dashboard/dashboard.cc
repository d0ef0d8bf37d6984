#include "tailors/report/dashboard/dashboard.h"

#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/embedded.h"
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

}  // namespace

absl::StatusOr<std::string> MakeDashboard(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const Json data, DashboardData({path}, ReadStoredResults));
  return PageOf(data);
}

absl::StatusOr<std::string> PageOf(const Json& data) {
  const auto& files = EmbeddedFiles();
  if (!files.contains("vega/vega-view.min.js")) {
    return Failure("this build has no charting library; install libjs-vega and build again");
  }
  // With no '<' in it, nothing in the data can end its element. The page sets all text as text.
  const std::string json = absl::StrReplaceAll(DumpJson(data), {{"<", "\\u003c"}});
  const std::string script = absl::StrCat(files.at("page/loader.js"), Modules(), "load('./",
                                          data.value("page", "main"), "');");
  return absl::StrReplaceAll(
      files.at("page/index.html"),
      {{"/*STYLE*/", files.at("page/style.css")}, {"/*DATA*/", json}, {"/*SCRIPT*/", script}});
}

}  // namespace tailors::internal
