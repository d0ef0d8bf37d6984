#include "tailors/config/setting_types.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/base/typed_text.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

using Kind = SettingType::Kind;

}  // namespace

Json JsonOf(const SettingValue& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

std::string TextOf(const SettingValue& value) { return SettingText(JsonOf(value)); }

absl::StatusOr<size_t> ParseChoice(absl::string_view text, const std::vector<std::string>& words) {
  if (const std::optional<size_t> place = FindWord(text, words)) return *place;
  return WrongCall(Quoted(text), " is not one of ", absl::StrJoin(words, ", "));
}

SettingType FlagType(const Field<bool>& field) {
  SettingType type = ChoiceType(field, {"false", "true"});
  type.kind = Kind::kFlag;
  type.get = field.read;
  // YAML's other words for the two.
  type.set = [set_word = type.set](absl::string_view text, Settings& settings) {
    if (FindWord(text, {"yes", "on"})) text = "true";
    return set_word(FindWord(text, {"no", "off"}) ? "false" : text, settings);
  };
  return type;
}

SettingType WholeType(const Field<Count>& field, Count least, Count most) {
  const auto set = [=](absl::string_view text, Settings& settings) {
    // A count whose limit is kMaxIndex is a size of hardware, so its suffix K means 1024. Other
    // counts are budgets and seeds, where K means 1000.
    const std::optional<Count> value =
        ParseCount(text, most == kMaxIndex ? kBufferKilo : kUsualKilo);
    if (!value && absl::EndsWithIgnoreCase(text, "b"))
      return WrongCall(
          Quoted(text),
          " is in bytes, and this is a count; sram.size, glb.size and pe.size take bytes");
    if (!value || *value < least || *value > most)
      return WrongCall(Quoted(text), " is not a whole number from ", least, " to ", most);
    field.write(settings) = *value;
    return absl::OkStatus();
  };
  return {Kind::kWhole, std::pair(least, most), {}, set, field.read};
}

SettingType ShareType(const Field<double>& field) {
  const auto set = [=](absl::string_view text, Settings& settings) {
    const double value = ParseShare(text).value_or(-1);
    if (!(value >= 0 && value <= 1)) {
      const bool may_be_percent = value > 1 && value <= 100 && !absl::EndsWith(text, "%");
      return WrongCall(Quoted(text), " is not a number from 0 to 1",
                       may_be_percent ? absl::StrCat("; did you mean ", text, "%?") : "");
    }
    field.write(settings) = value;
    return absl::OkStatus();
  };
  return {Kind::kReal, std::pair(0.0, 1.0), {}, set, field.read};
}

SettingType QuantityType(const Field<double>& field, const Quantity& quantity, double least,
                         double most) {
  const auto set = [=, &quantity](absl::string_view text, Settings& settings) {
    const double value = ParseQuantity(text, quantity).value_or(-1);
    if (!(value >= least && value <= most)) {
      return WrongCall(Quoted(text), " is not a number from ", least, " to ", most, " ",
                       quantity.units[0].name, ", such as ", quantity.example);
    }
    field.write(settings) = value;
    return absl::OkStatus();
  };
  return {Kind::kReal, std::pair(least, most), {}, set, field.read};
}

SettingType TextType(const Field<std::string>& field) {
  const auto set = [=](absl::string_view text, Settings& settings) {
    field.write(settings) = std::string(text);
    return absl::OkStatus();
  };
  return {Kind::kText, std::nullopt, {}, set, field.read};
}

SettingType YType(YLevel level) {
  SettingType type =
      ShareType(Field<double>([](auto& settings) -> auto& { return settings.tiler.y; }));
  type.set = [=, set_y = type.set](absl::string_view text, Settings& settings) {
    const TilerOptions before = settings.tiler;
    TAILORS_RETURN_IF_ERROR(set_y(text, settings));
    const double pe_y = level == YLevel::kGlb ? before.AtThePes().y : settings.tiler.y;
    if (level == YLevel::kPe) settings.tiler.y = before.y;
    settings.tiler.pe_y = pe_y == settings.tiler.y ? std::nullopt : std::optional(pe_y);
    return absl::OkStatus();
  };
  type.get = [=](const Settings& settings) -> std::optional<SettingValue> {
    const double pe_y = settings.tiler.AtThePes().y;
    if (level == YLevel::kBoth && pe_y != settings.tiler.y) return std::nullopt;
    return level == YLevel::kPe ? pe_y : settings.tiler.y;
  };
  return type;
}

SettingType WholeOrWordType(const Field<Count>& field, Count least, Count most,
                            const std::vector<std::pair<std::string, Count>>& meanings) {
  SettingType type = WholeType(field, least, most);
  for (const auto& [word, value] : meanings) type.words.push_back(word);
  const std::string hint =
      absl::StrCat("it is '", absl::StrJoin(type.words, "', '"), "' or a count");
  type.set = [=, set_count = type.set](absl::string_view text, Settings& settings) {
    const auto meaning = std::ranges::find_if(
        meanings, [&](const auto& known) { return absl::EqualsIgnoreCase(known.first, text); });
    if (meaning == meanings.end()) return At(hint, set_count(text, settings));
    field.write(settings) = meaning->second;
    return absl::OkStatus();
  };
  type.get = [=](const Settings& settings) -> SettingValue {
    for (const auto& [word, value] : meanings) {
      if (field.read(settings) == value) return word;
    }
    return field.read(settings);
  };
  return type;
}

SettingType TilingType(const Field<std::optional<Tiling>>& field) {
  const auto set = [=](absl::string_view text, Settings& settings) {
    field.write(settings).reset();
    if (absl::EqualsIgnoreCase(text, "auto")) return absl::OkStatus();
    TAILORS_ASSIGN_OR_RETURN(field.write(settings), ParseTiling(text));
    return absl::OkStatus();
  };
  const auto get = [=](const Settings& settings) {
    const std::optional<Tiling>& tiling = field.read(settings);
    return tiling ? FormatTiling(*tiling) : std::string("auto");
  };
  return {Kind::kText, std::nullopt, {}, set, get};
}

SettingType VariantsType() {
  const auto set = [](absl::string_view text, Settings& settings) {
    std::vector<std::string> variants;
    for (const absl::string_view word : absl::StrSplit(text, absl::ByAnyChar(",+"))) {
      TAILORS_ASSIGN_OR_RETURN(const std::string name, VariantCalled(Trim(word)));
      if (std::count(variants.begin(), variants.end(), name) == 0) variants.push_back(name);
    }
    settings.variants = variants;
    return absl::OkStatus();
  };
  return {Kind::kList, std::nullopt, {}, set, &Settings::VariantsToRun};
}

}  // namespace tailors::internal
