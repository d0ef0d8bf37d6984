#include "tailors/config/accelergy/options.h"

#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/config/settings.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

absl::StatusOr<std::vector<size_t>> PartsCalled(absl::string_view part) {
  std::vector<size_t> places;
  for (size_t i = 0; i < kPartNames.size(); ++i) {
    if (part == kPartNames[i] || absl::StartsWith(kPartNames[i], absl::StrCat(part, ".")))
      places.push_back(i);
  }
  if (places.empty())
    return WrongCall("the model has no part ", Quoted(part), "; it has pe_buffer, ",
                     absl::StrJoin(kPartNames, ", "));
  return places;
}

}  // namespace

absl::StatusOr<AccelergyOptions> AccelergyOptions::FromJson(const Json& json,
                                                            const std::string& folder) {
  AccelergyOptions options;
  TAILORS_RETURN_IF_ERROR(ForEachSetting(json, [&](const std::string& key, const Json& value) {
    if (absl::StartsWith(key, "map.")) return options.Map(key.substr(4), JsonToText(value));
    if (absl::StartsWith(key, "bits.")) return options.SetBits(key.substr(5), JsonToText(value));
    if (key != "table")
      return WrongCall("unknown key ", Quoted(key), "; there are table, map and bits");
    options.table = std::filesystem::path(folder) / JsonToText(value);
    return absl::OkStatus();
  }));
  return options;
}

absl::Status AccelergyOptions::Map(absl::string_view part, absl::string_view component) {
  TAILORS_ASSIGN_OR_RETURN(const std::vector<size_t> places, PartsCalled(part));
  if (Trim(component).empty()) return WrongCall(part, " needs a component's name, or none");
  // `pe_buffer.a` and `pe_buffer.b` win over `pe_buffer`, in whatever order they are given.
  for (const size_t i : places) {
    if (places.size() == 1 || components[i].empty()) components[i] = std::string(Trim(component));
  }
  return absl::OkStatus();
}

absl::Status AccelergyOptions::SetBits(absl::string_view part, absl::string_view word_bits) {
  constexpr Count kWidestWord = 65536;
  TAILORS_ASSIGN_OR_RETURN(const std::vector<size_t> places, PartsCalled(part));
  if (places[0] >= static_cast<size_t>(MachinePart::kMultiplier))
    return WrongCall(part, " has no words; only dram, glb and pe_buffer have");
  const Count width = ParseWhole(Trim(word_bits)).value_or(0);
  if (width == 0 || width > kWidestWord)
    return WrongCall("a word of ", part, " must have from 1 to ", kWidestWord, " bits, not ",
                     Quoted(word_bits));
  for (const size_t i : places) {
    if (places.size() == 1 || bits[i] == 0) bits[i] = width;
  }
  return absl::OkStatus();
}

void AccelergyOptions::Override(const AccelergyOptions& other) {
  if (!other.table.empty()) table = other.table;
  for (size_t i = 0; i < components.size(); ++i) {
    if (!other.components[i].empty()) components[i] = other.components[i];
    if (other.bits[i] != 0) bits[i] = other.bits[i];
  }
}

}  // namespace tailors::internal
