#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "tailors/report/dashboard.h"

namespace tailors::internal::app {

absl::Status Report(Flags& flags) {
  std::string path;
  std::string out;
  flags.Text("results", "DIR|FILE", path,
             "A sweep's folder, or the JSON of run, sweep or reproduce");
  flags.Text("-o,--out", "FILE", out, "The HTML file to write");
  flags.Require();
  return flags.Run(
      "  tailors report study -o study.html\n  tailors run cage11.mtx --json | tailors report - -o "
      "cage11.html",
      [&] {
        TAILORS_RETURN_IF_ERROR(CheckDistinct(path, out));
        TAILORS_ASSIGN_OR_RETURN(const std::string page, MakeDashboard(path));
        return WriteAndTell(flags, out, page);
      });
}

}  // namespace tailors::internal::app
