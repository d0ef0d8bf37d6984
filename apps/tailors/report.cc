#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/base/files.h"
#include "tailors/report/dashboard/dashboard.h"
#include "tailors/report/dashboard/dashboard_data.h"
#include "tailors/sweep/read_folder.h"

namespace tailors::internal::app {

absl::Status Report(Flags& flags) {
  std::vector<std::string> paths;
  std::string out;
  flags.List(
      "results", "DIR|FILE", paths,
      "Sweeps' folders, or the JSON of run, compare, network, reproduce or tailors_bench; several "
      "are compared");
  flags.Require();
  flags.OutputFile(out, "The HTML file to write");
  flags.Require();
  return flags.Run(
      "  tailors report study -o study.html\n  tailors report k-first square -o shapes.html\n"
      "  tailors run cage11.mtx --json | tailors report - -o cage11.html",
      [&] {
        for (const std::string& path : paths) TAILORS_RETURN_IF_ERROR(CheckDistinct(path, out));
        TAILORS_ASSIGN_OR_RETURN(const PageData data, DashboardData(paths, ReadLatestResults));
        Warn(data.rest.at("missing"));
        TAILORS_RETURN_IF_ERROR(WritePage(data, out));
        return TellWritten(flags, out);
      });
}

}  // namespace tailors::internal::app
