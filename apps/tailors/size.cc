#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/report/documents/size_views.h"

namespace tailors::internal::app {

absl::Status Size(Flags& flags) {
  const MatrixArgument matrix(flags);
  SizeRequest request;
  flags.Share("--within", request.within, "How far above the best time, as 0.05 or 5%");
  flags.Text("--buffer", "glb|pe", request.buffer, "The buffer to size");
  flags.Capacity("--min-capacity", request.min_capacity, "The least capacity to try");
  bool full_curve = false;
  flags.Switch("--full-curve", full_curve,
               "Run in full even the capacities that are far too small");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors size email-Enron.mtx.gz --within 0.1\n  tailors size cage11.mtx --variants "
      "prescient,overbooked,refined --shape square",
      [&] {
        if (full_curve && !flags.json())
          Warn({"--full-curve has no effect: only --json has the curve"});
        if (full_curve) request.far_points = FarPoints::kInFull;
        if (!flags.json()) request.far_points = FarPoints::kLeftOut;
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, ResolveForSizing(given, request));
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const SizeResult sizes, SizeBuffer(*tracer, settings, request));
        return PrintResult(flags, sizes);
      });
}

}  // namespace tailors::internal::app
