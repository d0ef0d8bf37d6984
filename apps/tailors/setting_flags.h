#ifndef TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
#define TAILORS_APPS_TAILORS_SETTING_FLAGS_H_

#include <span>
#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "tailors/config/accelergy.h"
#include "tailors/config/assignment.h"
#include "tailors/config/setting_table.h"

namespace tailors::internal::app {

// The flags that stand for settings, in the groups that commands take.
class SettingFlags {
 public:
  explicit SettingFlags(Flags& flags);

  SettingFlags& Reader();    // How files are read, and the limits on that
  SettingFlags& Tiler();     // --shape, --y, --k
  SettingFlags& Hardware();  // --arch, --energy and its options, --set
  SettingFlags& Workload();  // --b, --objective
  SettingFlags& Variants();  // --variants, --tiles
  SettingFlags& All() { return Workload().Variants().Hardware().Tiler().Reader(); }

  // Applies --arch, --energy, --set and then the rest to `settings`.
  absl::StatusOr<Settings> Resolve(Settings settings = {});

  // Warns of each setting that was given and that changes nothing in a job that has only these
  // `stages`, and works under `settings`.
  void WarnOfUnused(const Settings& settings, Stages stages = kAllStages) const {
    WarnOfUnused(given_, {&settings, 1}, stages);
  }
  void WarnOfUnused(std::vector<Assignment> expected, std::span<const Settings> points,
                    Stages stages) const;
  // Resolve(), then WarnOfUnused().
  absl::StatusOr<Settings> ResolveFor(Stages stages, const Settings& defaults = {});

  // Those of --set and of the settings' own flags, once resolved.
  const std::vector<Assignment>& given() const { return given_; }
  const std::string& arch() const { return arch_; }
  // What the energy table, if there is one, calls each action.
  const AccelergyMapping& energy_mapping() const { return energy_mapping_; }

 private:
  // --KEY VALUE. Its help and its choices are those of the table of settings.
  void Shorthand(const std::string& key, const std::string& value_name = "",
                 const std::string& more_help = "");

  absl::Status TakeEnergyTable(Settings& settings, std::vector<std::string>& warnings);

  Flags& flags_;
  std::string arch_;
  AccelergyOptions energy_;
  std::vector<std::string> assignments_;
  std::vector<Assignment> shorthands_;
  std::vector<Assignment> given_;
  std::vector<Assignment> parts_in_file_;  // Capacities that a file gave to one operand.
  bool keep_zeros_ = false;
  bool undirected_ = false;
  ReadOptions limits_;
  AccelergyMapping energy_mapping_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
