#include "apps/tailors/commands.h"
#include "apps/tailors/run_output.h"
#include "tailors/base/json_object.h"
#include "tailors/base/stopwatch.h"
#include "tailors/report/run_document.h"
#include "tailors/study/run.h"
#include "tailors/trace/trace_file.h"

namespace tailors::internal::app {
namespace {

// Only the hardware can change once the tiles are cut.
absl::Status CheckReplayable(const Settings& stored, Settings wanted) {
  wanted.architecture = stored.architecture;
  wanted.tiler.seed = stored.tiler.seed;  // A replay samples nothing.
  const Json before = stored.ToJson();
  const Json after = wanted.ToJson();
  for (const auto& item : after.items()) {
    if (before[item.key()] == item.value()) continue;
    return WrongCall(item.key(), ": the trace was made with ", DumpJson(before[item.key()]),
                     ", and a replay can change only the hardware; run 'tailors trace' again");
  }
  return absl::OkStatus();
}

}  // namespace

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
        TAILORS_ASSIGN_OR_RETURN(const Settings wanted, setting_flags.Resolve(*stored));
        TAILORS_RETURN_IF_ERROR(CheckReplayable(*stored, wanted));
        Settings settings = *stored;
        settings.architecture = wanted.architecture;
        absl::StatusOr<Json> run = Replay(trace, settings);
        TAILORS_RETURN_IF_ERROR(At(path, run.status()));
        if (settings.ToJson() != stored->ToJson()) (*run)["traced_under"] = stored->ToJson();
        (*run)["timing"] =
            Object("read_seconds", read, "replay_seconds", stopwatch.Seconds() - read);
        return output.Write(*run, setting_flags.energy_names());
      });
}

}  // namespace tailors::internal::app
