#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/files.h"
#include "tailors/engine/index_widths.h"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"

namespace tailors::internal::app {

absl::Status TraceCommand(Flags& flags) {
  const MatrixArgument matrix(flags);
  std::string out;
  flags.OutputFile(out, "The trace to write");
  flags.Require();
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors trace email-Enron.mtx.gz -o enron.trace --set glb.capacity=65536", [&] {
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.ResolveFor(kAllStages));
        TAILORS_RETURN_IF_ERROR(CheckDistinct(matrix.path(), out));
        TAILORS_RETURN_IF_ERROR(CheckDistinct(settings.b, out));
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const Trace trace,
                                 TraceVariants(*tracer, settings, Coverage::kAnyBuffers));
        given.messages().Warn(IndexWarnings(trace, settings));
        TAILORS_ASSIGN_OR_RETURN(const std::string bytes, EncodeTrace(trace));
        return WriteAndTell(flags, out, bytes);
      });
}

}  // namespace tailors::internal::app
