#ifndef TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
#define TAILORS_APPS_TAILORS_SETTING_FLAGS_H_

#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "tailors/model/accelergy.h"
#include "tailors/model/settings.h"

namespace tailors::internal::app {

// The flags that stand for settings, in the groups that commands take.
class SettingFlags {
 public:
  explicit SettingFlags(Flags& flags);

  SettingFlags& Reader();    // --keep-zeros, --ids, --format, --member, --memory, --max-expansion
  SettingFlags& Tiler();     // --shape, --y, --k
  SettingFlags& Hardware();  // --arch, --energy, --set
  SettingFlags& Workload();  // --b, --objective
  SettingFlags& Variants();  // --variants, --tiles
  SettingFlags& All() { return Workload().Variants().Hardware().Tiler().Reader(); }

  // Applies --arch, --energy, --set and then the rest to `settings`.
  absl::StatusOr<Settings> Resolve(Settings settings = {});

  // What the table of --energy calls each action.
  const AccelergyNames& energy_names() const { return energy_names_; }

 private:
  void Shorthand(const std::string& key, const std::string& value_name, const std::string& help);

  Flags& flags_;
  std::string arch_;
  std::string energy_;
  std::vector<std::string> assignments_;
  std::vector<std::string> shorthands_;
  bool keep_zeros_ = false;
  ReadOptions limits_;
  AccelergyNames energy_names_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
