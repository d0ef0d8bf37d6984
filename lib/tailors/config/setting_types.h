#ifndef TAILORS_CONFIG_SETTING_TYPES_H_
#define TAILORS_CONFIG_SETTING_TYPES_H_

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tailors/config/choices.h"
#include "tailors/config/settings.h"

namespace tailors::internal {

using SettingValue = std::variant<bool, Count, double, std::string, std::vector<std::string>>;

// As results hold it, and as Settings::Set() takes it.
Json JsonOf(const SettingValue& value);
std::string TextOf(const SettingValue& value);

// What values a setting takes, and how they get into and out of a Settings.
struct SettingType {
  enum class Kind { kFlag, kWhole, kReal, kChoice, kText, kList, kBytes };

  Kind kind = Kind::kText;
  std::optional<std::pair<SettingValue, SettingValue>> range;  // Of a number, with both ends.
  std::vector<std::string> words;  // The choices, or what may stand in place of a number.
  std::function<absl::Status(absl::string_view, Settings&)> set;
  // Nothing where the parts that the key stands for differ.
  std::function<std::optional<SettingValue>(const Settings&)> get;
  // Whether the value now follows from other settings. Null where it never can.
  std::function<bool(const Settings&)> derived{};
};

// A field of any Settings. It is made from a lambda that returns the field of its argument.
template <typename T>
struct Field {
  template <typename Of>
  explicit Field(Of of) : write(of), read(of) {}

  std::function<T&(Settings&)> write;
  std::function<const T&(const Settings&)> read;
};

SettingType FlagType(const Field<bool>& field);
SettingType WholeType(const Field<Count>& field, Count least = 1, Count most = kMaxIndex);
SettingType RealType(const Field<double>& field, double least, double most = 1e12);
SettingType TextType(const Field<std::string>& field);

// One capacity for both operands.
SettingType BothType(const Field<Count>& a, const Field<Count>& b);

// The share of tiles to overbook: at both levels, or at one of them.
enum class YLevel { kBoth, kGlb, kPe };
SettingType YType(YLevel level);

// A count, or a word that stands for a value outside its range.
SettingType WholeOrWordType(const Field<Count>& field, Count least, Count most,
                            const std::vector<std::pair<std::string, Count>>& meanings);

SettingType TilingType(const Field<std::optional<Tiling>>& field);
SettingType VariantsType();

// The place of `text` among `words`.
absl::StatusOr<size_t> ParseChoice(absl::string_view text, const std::vector<std::string>& words);

// `words` are in the order of the enumeration.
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
SettingType RegisteredType(const Field<Enum>& field, std::vector<std::string> (*names)(bool)) {
  return {SettingType::Kind::kChoice, std::nullopt, names(true),
          [=](absl::string_view text, Settings& settings) {
            TAILORS_ASSIGN_OR_RETURN(const size_t place, ParseChoice(text, names(false)));
            field.write(settings) = static_cast<Enum>(place);
            return absl::OkStatus();
          },
          [=](const Settings& settings) {
            return names(false).at(static_cast<size_t>(field.read(settings)));
          }};
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTING_TYPES_H_
