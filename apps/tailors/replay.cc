#include "tailors/engine/replay.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/run_output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/stopwatch.h"
#include "tailors/trace/trace_file.h"

namespace tailors::internal::app {

absl::Status ReplayCommand(Flags& flags) {
  std::string path;
  flags.Text("trace", "FILE", path, "A file from 'tailors trace'");
  SettingFlags setting_flags(flags);
  setting_flags.Hardware();
  const RunOutput output(flags);
  return flags.Run(
      "  tailors replay enron.trace\n  tailors replay enron.trace --set buffer=buffet --set "
      "glb.capacity=32768",
      [&] {
        const Stopwatch stopwatch;
        TAILORS_ASSIGN_OR_RETURN(const Trace trace, ReadTrace(path));
        const double read = stopwatch.Seconds();
        const absl::StatusOr<Settings> stored = SettingsOf(trace);
        TAILORS_RETURN_IF_ERROR(At(path, stored.status()));
        TAILORS_ASSIGN_OR_RETURN(Settings wanted, setting_flags.Resolve(*stored));
        wanted.tiler.seed =
            stored->tiler.seed;  // Every command takes --seed; here it gets a warning.
        if (wanted.variants == wanted.variants_of_the_architecture)
          wanted.variants = stored->variants;
        absl::StatusOr<RunResult> run = ReplayTrace(trace, wanted);
        TAILORS_RETURN_IF_ERROR(At(path, run.status()));
        setting_flags.WarnOfUnused(wanted, kReplay);
        run->timing = WallClock{read, std::nullopt, stopwatch.Seconds() - read, {}};
        return output.Write(*run, setting_flags.energy_mapping());
      });
}

}  // namespace tailors::internal::app
