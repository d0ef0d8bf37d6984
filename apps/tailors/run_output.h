#ifndef TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
#define TAILORS_APPS_TAILORS_RUN_OUTPUT_H_

#include "apps/tailors/setting_flags.h"

namespace tailors::internal::app {

// What `run` and `replay` do with their document.
class RunOutput {
 public:
  explicit RunOutput(Flags& flags);

  // Prints it, and writes the action counts if they were asked for.
  absl::Status Write(const Json& run, const AccelergyNames& names) const;

 private:
  const Flags& flags_;
  std::string action_counts_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
