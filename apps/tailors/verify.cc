#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/report/documents/verify_views.h"

namespace tailors::internal::app {

absl::Status VerifyCommand(Flags& flags) {
  const MatrixArgument matrix(flags);
  VerifyRequest request;
  bool no_values = false;
  flags.Switch("--timing", request.timing, "Also run the machine in time, to check the cycles");
  flags.Switch("--no-values", no_values,
               "With --timing: do not check the product's values, which is slow");
  flags.Number("--max-steps", request.max_steps,
               "Refuse a variant that takes more buffer reads and multiplies");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors verify wiki-Vote.mtx --set glb.capacity=9000 --set pe.capacity=800\n"
      "  tailors verify wiki-Vote.mtx --timing --no-values --shape square\n"
      "  tailors verify wiki-Vote.mtx --variants guided --set buffer=buffet",
      [&] {
        request.values = !no_values;
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, given.Resolve());
        given.WarnOfUnused(ForVerifying(settings));
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const VerifyResult verdict,
                                 VerifyVariants(*tracer, settings, request));
        given.messages().Warn(verdict.warnings);
        TAILORS_RETURN_IF_ERROR(PrintResult(flags, verdict));
        return verdict.ok() ? absl::OkStatus()
                            : Failure(matrix.path(), ": the simulation and the model differ");
      });
}

}  // namespace tailors::internal::app
