#ifndef TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
#define TAILORS_APPS_TAILORS_RUN_OUTPUT_H_

#include <string>

#include "apps/tailors/flags.h"
#include "tailors/config/accelergy.h"
#include "tailors/engine/result.h"

namespace tailors::internal::app {

// What `run` and `replay` do with their result.
class RunOutput {
 public:
  explicit RunOutput(Flags& flags);

  // Prints it, and writes the action counts if they were asked for.
  absl::Status Write(const RunResult& run, const AccelergyMapping& mapping) const;

 private:
  const Flags& flags_;
  std::string action_counts_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_RUN_OUTPUT_H_
