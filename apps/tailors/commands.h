#ifndef TAILORS_APPS_TAILORS_COMMANDS_H_
#define TAILORS_APPS_TAILORS_COMMANDS_H_

#include "apps/tailors/flags.h"

// Each command declares its flags, calls the library and prints.
namespace tailors::internal::app {

absl::Status Compare(Flags& flags);
absl::Status NetworkCommand(Flags& flags);
absl::Status Demo(Flags& flags);
absl::Status Export(Flags& flags);
absl::Status Fetch(Flags& flags);
absl::Status GenerateCommand(Flags& flags);
absl::Status Info(Flags& flags);
absl::Status MergeCommand(Flags& flags);
absl::Status ReorderCommand(Flags& flags);
absl::Status ReplayCommand(Flags& flags);
absl::Status Report(Flags& flags);
absl::Status Reproduce(Flags& flags);
absl::Status RunCommand(Flags& flags);
absl::Status SettingsCommand(Flags& flags);
absl::Status Size(Flags& flags);
absl::Status Sweep(Flags& flags);
absl::Status Tile(Flags& flags);
absl::Status TraceCommand(Flags& flags);
absl::Status VerifyCommand(Flags& flags);

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_COMMANDS_H_
