#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/report/size_views.h"

namespace tailors::internal::app {
namespace {

void WarnOfUnusedInScan(const SettingFlags& setting_flags, const Settings& settings,
                        const SizeRequest& request) {
  std::vector<Assignment> others;
  for (const Assignment& assignment : setting_flags.given()) {
    if (absl::StartsWith(assignment.key, request.key()) ||
        assignment.key == request.buffer + ".size") {
      Warn({absl::StrCat(assignment.key, "=", assignment.value,
                         " has no effect: that is the capacity to be found")});
    } else {
      others.push_back(assignment);
    }
  }
  setting_flags.WarnOfUnused(others, {&settings, 1}, kAllStages);
}

}  // namespace

absl::Status Size(Flags& flags) {
  const MatrixArgument matrix(flags);
  SizeRequest request;
  flags.Share("--within", request.within, "How far above the best time, as 0.05 or 5%");
  flags.Text("--buffer", "glb|pe", request.buffer, "The buffer to size");
  flags.Capacity("--min-capacity", request.min_capacity, "The least capacity to try");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors size email-Enron.mtx.gz --within 0.1\n  tailors size cage11.mtx --variants "
      "prescient,overbooked,refined --shape square",
      [&] {
        Settings defaults;
        defaults.variants = {"prescient", "overbooked"};
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve(defaults));
        absl::AsciiStrToLower(&request.buffer);
        WarnOfUnusedInScan(setting_flags, settings, request);
        TAILORS_ASSIGN_OR_RETURN(const auto tracer, matrix.Open(settings));
        TAILORS_ASSIGN_OR_RETURN(const SizeResult sizes, SizeBuffer(*tracer, settings, request));
        return PrintResult(flags, sizes);
      });
}

}  // namespace tailors::internal::app
