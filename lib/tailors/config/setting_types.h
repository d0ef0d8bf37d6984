#ifndef TAILORS_CONFIG_SETTING_TYPES_H_
#define TAILORS_CONFIG_SETTING_TYPES_H_

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tailors/base/units.h"
#include "tailors/config/choices.h"
#include "tailors/config/settings.h"

namespace tailors::internal {

using SettingValue = std::variant<bool, Count, double, std::string, std::vector<std::string>>;

// A value as JSON, which is how results hold it, and as the text that Settings::Set() takes.
Json JsonOf(const SettingValue& value);
std::string TextOf(const SettingValue& value);

// Where several settings are given together, they are applied in this order. Each is applied after
// those that it may be derived from, and so wins over them.
enum class Turn {
  kFirst,
  kSplits,
  kAllTheSram,
  kSizes,       // In bytes, or in bytes a second.
  kCapacities,  // In the model's own units: nonzeros, or bytes per cycle.
  kEnergyLists,
  kEnergies,
};

// What values a setting takes, and how they get into and out of a Settings.
struct SettingType {
  enum class Kind { kFlag, kWhole, kReal, kChoice, kText, kList, kBytes };

  Kind kind = Kind::kText;
  // For a number; both ends are allowed.
  std::optional<std::pair<SettingValue, SettingValue>> range;
  std::vector<std::string> words;  // The choices, or what may stand in place of a number.
  std::function<absl::Status(absl::string_view, Settings&)> set;
  // Returns nothing if the setting has no single value, as `glb.capacity` has none when
  // `glb.capacity.a` and `glb.capacity.b` differ.
  std::function<std::optional<SettingValue>(const Settings&)> get;
  // Whether, in the given Settings, the value is derived from other settings. Null for a setting
  // that never is.
  std::function<bool(const Settings&)> derived{};
  // A result lists a derived value beside the keys that it is derived from. So if one of these is
  // given too, and the value is the one that would be derived, it stays derived.
  std::vector<std::string> derived_from{};
  Turn turn = Turn::kFirst;
  bool has_further_words = false;  // A program may add choices of its own to `words`.
};

// Reads and writes one field of a Settings. It is made from a generic lambda that returns a
// reference to that field of its argument.
template <typename T>
struct Field {
  template <typename Of>
  explicit Field(Of of) : write(of), read(of) {}

  std::function<T&(Settings&)> write;
  std::function<const T&(const Settings&)> read;
};

SettingType FlagType(const Field<bool>& field);
SettingType WholeType(const Field<Count>& field, Count least = 1, Count most = kMaxIndex);
SettingType TextType(const Field<std::string>& field);

// A number from 0 to 1, or a percentage.
SettingType ShareType(const Field<double>& field);

// A number that may have one of the quantity's units after it.
SettingType QuantityType(const Field<double>& field, const Quantity& quantity, double least,
                         double most = 1e12);

// The share of tiles to overbook: at both levels, or at one of them.
enum class YLevel { kBoth, kGlb, kPe };
SettingType YType(YLevel level);

// A count, or one of the words in `meanings`, each of which stands for a special value of the
// field.
SettingType WholeOrWordType(const Field<Count>& field, Count least, Count most,
                            const std::vector<std::pair<std::string, Count>>& meanings);

SettingType TilingType(const Field<std::optional<Tiling>>& field);
SettingType VariantsType();

// The place of `text` among `words`.
absl::StatusOr<size_t> ParseChoice(absl::string_view text, const std::vector<std::string>& words);

// A choice among `words`, which must be in the order of the values of `Enum`.
template <typename Enum>
SettingType ChoiceType(const Field<Enum>& field, const std::vector<std::string>& words) {
  return {
      SettingType::Kind::kChoice, std::nullopt, words,
      [=](absl::string_view text, Settings& settings) {
        TAILORS_ASSIGN_OR_RETURN(const size_t place, ParseChoice(text, words));
        field.write(settings) = static_cast<Enum>(place);
        return absl::OkStatus();
      },
      [=](const Settings& settings) { return words[static_cast<size_t>(field.read(settings))]; }};
}

// The same for a choice from a registry (base/registry.h), whose `names` may grow while the program
// runs. Help and schemas list the built-in ones.
template <typename Enum>
SettingType RegisteredType(const Field<Enum>& field, std::vector<std::string> (*names)(bool),
                           bool open_to_users = false) {
  SettingType type = {SettingType::Kind::kChoice, std::nullopt, names(true),
                      [=](absl::string_view text, Settings& settings) {
                        TAILORS_ASSIGN_OR_RETURN(const size_t place,
                                                 ParseChoice(text, names(false)));
                        field.write(settings) = static_cast<Enum>(place);
                        return absl::OkStatus();
                      },
                      [=](const Settings& settings) {
                        return names(false).at(static_cast<size_t>(field.read(settings)));
                      }};
  type.has_further_words = open_to_users;
  return type;
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTING_TYPES_H_
