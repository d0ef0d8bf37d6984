#ifndef TAILORS_ENGINE_REPLAY_H_
#define TAILORS_ENGINE_REPLAY_H_

#include "tailors/engine/given_settings.h"
#include "tailors/engine/result.h"

namespace tailors::internal {

// The settings that a trace was made under.
absl::StatusOr<Settings> SettingsOf(const Trace& trace);

// Evaluates a trace under `wanted`, which may differ from its own settings only in those that
// affect the replay stage.
absl::StatusOr<RunResult> ReplayTrace(const Trace& trace, const Settings& wanted);

// The same under what a user gave, over the trace's `stored` settings. Errors begin with `name`.
absl::StatusOr<RunResult> ReplayAsGiven(const Trace& trace, const Settings& stored,
                                        const std::string& name, GivenSettings& given);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_REPLAY_H_
