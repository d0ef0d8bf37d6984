#ifndef TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
#define TAILORS_APPS_TAILORS_SETTING_FLAGS_H_

#include <string>
#include <vector>

#include "apps/tailors/flags.h"
#include "tailors/engine/given_settings.h"

namespace tailors::internal::app {

// The flags that stand for settings, in the groups that commands take.
class SettingFlags {
 public:
  explicit SettingFlags(Flags& flags);

  SettingFlags& Reader();  // How files are read, and the limits on that
  SettingFlags& Tiler();   // --reorder, --shape, --y, --k
  // --arch, --energy and its options, --set
  SettingFlags& Hardware(const std::string& help_of_arch = "");
  // --b and its options, --objective. A command whose B is not the usual one says what it is.
  SettingFlags& Workload(const std::string& default_of_b = "");
  SettingFlags& Variants();  // --variants, --tiles
  SettingFlags& All() { return Workload().Variants().Hardware().Tiler().Reader(); }

  // The settings that the flags give, once the command line has been parsed.
  absl::StatusOr<GivenSettings> Given() const;

 private:
  // --KEY VALUE. Its help and its choices are those of the table of settings.
  void Shorthand(const std::string& key, const std::string& value_name = "",
                 const std::string& more_help = "");

  Flags& flags_;
  SettingSources sources_;  // All but the assignments, which the members below make.
  std::vector<std::string> assignments_;
  std::vector<Assignment> shorthands_;
  bool keep_zeros_ = false;
  bool undirected_ = false;
  bool b_undirected_ = false;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_SETTING_FLAGS_H_
