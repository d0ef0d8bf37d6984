#include "tailors/engine/replay.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/run_output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/stopwatch.h"
#include "tailors/engine/trace_file.h"

namespace tailors::internal::app {

absl::Status ReplayCommand(Flags& flags) {
  std::string path;
  flags.Text("trace", "FILE", path, "A file from 'tailors trace'");
  SettingFlags setting_flags(flags);
  setting_flags.Hardware();
  RunOutput output(flags);
  return flags.Run(
      "  tailors replay enron.trace\n  tailors replay enron.trace --set buffer=buffet --set "
      "glb.capacity=32768",
      [&] {
        const Stopwatch stopwatch;
        TAILORS_ASSIGN_OR_RETURN(const Trace trace, ReadTrace(path));
        const double read = stopwatch.Seconds();
        const absl::StatusOr<Settings> stored = SettingsOf(trace);
        TAILORS_RETURN_IF_ERROR(At(path, stored.status()));
        TAILORS_RETURN_IF_ERROR(output.Check(stored->VariantsToRun()));
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(RunResult run, ReplayAsGiven(trace, *stored, path, given));
        run.timing = WallClock{read, std::nullopt, stopwatch.Seconds() - read, {}};
        return output.Write(run, given.energy_mapping());
      });
}

}  // namespace tailors::internal::app
