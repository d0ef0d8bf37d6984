#include "absl/strings/str_format.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/json_object.h"
#include "tailors/base/stopwatch.h"
#include "tailors/report/run_document.h"
#include "tailors/report/table.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal::app {
namespace {

std::string InfoTable(const Json& info) {
  Table table({"name", absl::StrCat(info["name"].get<std::string>(),
                                    info["synthetic"] ? " (synthetic)" : "")});
  for (const char* key : {"format", "member", "ids"}) {
    if (info.contains(key)) table.Add({key, info[key]});
  }
  for (const char* key : {"rows", "cols", "nonzeros"}) table.Add({key, Grouped(info[key])});
  table.Add({"density", absl::StrFormat("%.3g", info["density"].get<double>())});
  return table.Render();
}

}  // namespace

absl::Status Info(Flags& flags) {
  const MatrixArgument matrix(flags);
  SettingFlags setting_flags(flags);
  setting_flags.Reader();
  return flags.Run(
      "  tailors info west0067.tar.gz\n  zcat edges.txt.gz | tailors info - --ids compact", [&] {
        const Stopwatch stopwatch;
        TAILORS_ASSIGN_OR_RETURN(Settings settings, setting_flags.Resolve());
        settings.reader.hash = false;
        TAILORS_ASSIGN_OR_RETURN(const MatrixFile file, matrix.Read(settings));
        Json info = NewDocument("tailors.info/1");
        info["name"] = MatrixName(matrix.path());
        info.update(ToJson(file.origin));
        info.erase("hash");
        Extend(info, "density", Ratio(file.origin.nonzeros, file.origin.rows * file.origin.cols),
               "timing", Object("read_seconds", stopwatch.Seconds()));
        return PrintResult(flags, info, InfoTable);
      });
}

}  // namespace tailors::internal::app
