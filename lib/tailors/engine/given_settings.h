#ifndef TAILORS_ENGINE_GIVEN_SETTINGS_H_
#define TAILORS_ENGINE_GIVEN_SETTINGS_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/base/messages.h"
#include "tailors/config/accelergy.h"
#include "tailors/config/assignment.h"
#include "tailors/config/point_list.h"
#include "tailors/config/setting_table.h"

namespace tailors::internal {

// All that a user may say about settings, in the order in which it applies.
struct SettingSources {
  std::string arch;
  AccelergyOptions energy;
  std::vector<Assignment> assignments;  // One of them may give `arch` instead.
  ReadOptions limits;                   // Only `memory_bytes` and `max_expansion` are used.
};

// Builds Settings from what a user gave, by flags or in a call, and warns of what has no effect.
class GivenSettings {
 public:
  GivenSettings(SettingSources sources, Messages messages)
      : sources_(std::move(sources)), messages_(std::move(messages)) {}

  // `settings`, with the sources applied.
  absl::StatusOr<Settings> Resolve(Settings settings = {});

  // Warns of each setting that was given and that changes nothing in a job that has only these
  // `stages`, and works under `settings`.
  void WarnOfUnused(const Settings& settings, Stages stages = kAllStages) const {
    WarnOfUnused(assignments(), {settings}, stages);
  }
  void WarnOfUnused(const std::vector<Assignment>& expected, const PointList& points,
                    Stages stages) const;

  // Resolve(), then WarnOfUnused().
  absl::StatusOr<Settings> ResolveFor(Stages stages, const Settings& defaults = {});

  // The same for a job that only finds the order of the rows.
  absl::StatusOr<Settings> ResolveForOrdering(const Settings& defaults = {});

  // These two are final only after Resolve(), which moves an assignment of `arch` out of the list.
  const std::vector<Assignment>& assignments() const { return sources_.assignments; }
  const std::string& arch() const { return sources_.arch; }
  // What the energy table, if there is one, calls each action.
  const AccelergyMapping& energy_mapping() const { return energy_mapping_; }

  const Messages& messages() const { return messages_; }

 private:
  absl::Status TakeEnergyTable(Settings& settings, std::vector<std::string>& warnings);

  SettingSources sources_;
  Messages messages_;
  // The architecture file's values that a broader key could replace.
  std::vector<Assignment> parts_in_file_;
  AccelergyMapping energy_mapping_;
};

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_GIVEN_SETTINGS_H_
