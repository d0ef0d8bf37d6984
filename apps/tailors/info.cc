#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/stopwatch.h"
#include "tailors/report/documents/file_views.h"

namespace tailors::internal::app {

absl::Status Info(Flags& flags) {
  const MatrixArgument matrix(flags);
  SettingFlags setting_flags(flags);
  setting_flags.Reader();
  return flags.Run(
      "  tailors info west0067.tar.gz\n  zcat edges.txt.gz | tailors info - --ids compact", [&] {
        const Stopwatch stopwatch;
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(Settings settings, given.ResolveFor(kReading));
        settings.reader.hash = false;
        TAILORS_ASSIGN_OR_RETURN(const MatrixFile file, matrix.Read(settings));
        return PrintResult(flags, MatrixInfo{file.origin, stopwatch.Seconds()});
      });
}

}  // namespace tailors::internal::app
