#include "tailors/config/width_settings.h"

#include "absl/strings/strip.h"
#include "tailors/base/typed_text.h"
#include "tailors/config/storage.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr std::array kRoles = {Role::kA, Role::kB, Role::kZ};

// How one kind of value is read from text and listed.
template <typename T>
struct Codec {
  SettingType values;  // Only its kind, range and words are used.
  std::function<absl::StatusOr<T>(absl::string_view)> parse;
  std::function<SettingValue(T)> list;
};

// `also` has further words that are taken, each with the name that it stands for.
template <typename Enum, size_t kCount>
Codec<Enum> ChoiceCodec(const std::array<const char*, kCount>& names,
                        const std::vector<std::pair<std::string, std::string>>& also = {}) {
  const std::vector<std::string> words(names.begin(), names.end());
  return {{SettingType::Kind::kChoice, std::nullopt, words, nullptr, nullptr},
          [=](absl::string_view text) -> absl::StatusOr<Enum> {
            for (const auto& [word, name] : also) {
              if (FindWord(text, {word})) text = name;
            }
            TAILORS_ASSIGN_OR_RETURN(const size_t place, ParseChoice(text, words));
            return static_cast<Enum>(place);
          },
          [](Enum value) { return std::string(NameOf(value)); }};
}

Codec<Count> IndexBitsCodec() {
  constexpr Count kMostBits = 64;
  return {{SettingType::Kind::kWhole, std::pair(Count{1}, kMostBits), {}, nullptr, nullptr},
          [](absl::string_view text) -> absl::StatusOr<Count> {
            const Count bits =
                ParseCount(Trim(absl::StripSuffix(absl::StripSuffix(text, "bits"), "bit")),
                           kUsualKilo)
                    .value_or(0);
            if (bits >= 1 && bits <= kMostBits) return bits;
            return WrongCall(Quoted(text), " is not a whole number of bits from 1 to ",
                             Count{kMostBits});
          },
          [](Count bits) { return bits; }};
}

template <typename T, typename Set, typename Get>
Setting SettingOf(std::string key, const Codec<T>& codec, std::string help, Set set, Get get) {
  SettingType type = codec.values;
  type.set = [=](absl::string_view text, Settings& settings) {
    TAILORS_ASSIGN_OR_RETURN(const T value, codec.parse(text));
    set(value, settings.architecture);
    return absl::OkStatus();
  };
  type.get = [=](const Settings& settings) { return codec.list(get(settings.architecture)); };
  const char* const unit = type.kind == SettingType::Kind::kWhole ? "bits" : "";
  return {std::move(key),    std::move(type), unit,
          kTiling | kReplay, std::move(help), Basis::kCapacities};
}

// A key that is more specific than `whole`. own(machine) is where its value is kept, if it has one.
// Otherwise it follows `whole`. in_force(machine) gives its value in either case.
template <typename T, typename Own, typename InForce>
Setting PartOf(const std::string& whole, const char* suffix, const Codec<T>& codec,
               std::string help, Own own, InForce in_force) {
  Setting part = SettingOf(
      whole + suffix, codec, std::move(help),
      [=](T value, Architecture& machine) { own(machine) = value; }, in_force);
  part.type.derived = [=](const Settings& settings) { return !own(settings.architecture); };
  part.type.derived_from = {whole};
  part.part_of = whole;
  return part;
}

// Adds the keys `.a`, `.b` and `.z` of the setting that was added last.
template <typename T, typename InForce>
void AddParts(const Codec<T>& codec, OwnValues<T> Widths::*values, InForce in_force,
              std::vector<Setting>& settings) {
  constexpr std::array kSuffixes = {".a", ".b", ".z"};
  const std::string whole = settings.back().key;
  for (const Role role : kRoles) {
    const auto place = static_cast<size_t>(role);
    settings.push_back(PartOf(
        whole, kSuffixes[place], codec,
        absl::StrCat("The same, for ", std::string(1, "ABZ"[place]), " alone."),
        [=](auto& machine) -> auto& { return (machine.widths.*values)[role]; },
        [=](const Architecture& machine) { return in_force(machine, role); }));
  }
}

// Partial outputs have indices too, unless the rows of Z are full.
bool HasIndices(const Architecture& machine, Role role) {
  const StorageFormats storage = StorageOf(machine);
  if (role == Role::kZ) return !storage.z.has_full_rows;
  return (role == Role::kA ? storage.a : storage.b).has_indices();
}

template <Role kRole>
constexpr Condition kWithIndices = {"a format that has indices", [](const Settings& settings) {
                                      return HasIndices(settings.architecture, kRole);
                                    }};

bool SomeMatrixTakesPrecision(const Settings& settings) {
  return std::ranges::any_of(
      kRoles, [&](Role role) { return !settings.architecture.widths.own_precision[role]; });
}

bool SomeMatrixTakesIndexBits(const Settings& settings) {
  const Architecture& machine = settings.architecture;
  return std::ranges::any_of(kRoles, [&](Role role) {
    return !machine.widths.own_index_bits[role] && HasIndices(machine, role);
  });
}

bool SomeMatrixTakesStorage(const Settings& settings) {
  const Widths& widths = settings.architecture.widths;
  return std::ranges::any_of(kRoles, [&](Role role) {
    return !widths.own_storage[role] && (role == Role::kA || !widths.dense_b);
  });
}

void AddPrecision(std::vector<Setting>& settings) {
  const Codec<NumberType> codec = ChoiceCodec<NumberType>(
      kNumberTypeNames,
      {{"float64", "fp64"}, {"float32", "fp32"}, {"float16", "fp16"}, {"bfloat16", "bf16"}});
  settings.push_back(SettingOf(
      "precision", codec, "The type of the values of A, B and Z.",
      [](NumberType type, Architecture& machine) { machine.widths.precision = type; },
      [](const Architecture& machine) { return machine.widths.precision; }));
  settings.back().only_if = {"a matrix that has no precision of its own", SomeMatrixTakesPrecision};
  AddParts(
      codec, &Widths::own_precision,
      [](const Architecture& machine, Role role) { return machine.widths.PrecisionOf(role); },
      settings);
  settings.push_back(PartOf(
      "precision", ".accumulator", codec,
      "The type of the adders and of partial outputs. By default it is int32 for integers, fp32 "
      "for 16-bit floats, and otherwise the operands' type.",
      [](auto& machine) -> auto& { return machine.widths.accumulator; },
      [](const Architecture& machine) { return machine.widths.AccumulatorType(); }));
}

void AddIndexBits(std::vector<Setting>& settings) {
  const Codec<Count> codec = IndexBitsCodec();
  settings.push_back(SettingOf(
      "index_bits", codec, "The width of a coordinate or a pointer.",
      [](Count bits, Architecture& machine) { machine.widths.index_bits = bits; },
      [](const Architecture& machine) { return machine.widths.index_bits; }));
  settings.back().only_if = {"a matrix that has indices, and no index_bits of its own",
                             SomeMatrixTakesIndexBits};
  AddParts(
      codec, &Widths::own_index_bits,
      [](const Architecture& machine, Role role) { return machine.widths.IndexBitsOf(role); },
      settings);
  const std::span parts = std::span(settings).last(kRoles.size());
  parts[0].only_if = kWithIndices<Role::kA>;
  parts[1].only_if = kWithIndices<Role::kB>;
  parts[2].only_if = kWithIndices<Role::kZ>;
}

void AddStorage(std::vector<Setting>& settings) {
  const Codec<RowStorage> codec = ChoiceCodec<RowStorage>(kStorageNames);
  settings.push_back(SettingOf(
      "storage", codec,
      "The format of A, B and Z. With b=dense:WIDTH it is A's alone, and the other two are dense.",
      [](RowStorage format, Architecture& machine) { machine.storage = format; },
      [](const Architecture& machine) { return machine.storage; }));
  settings.back().only_if = {"a sparse matrix that has no storage of its own",
                             SomeMatrixTakesStorage};
  AddParts(
      codec, &Widths::own_storage,
      [](const Architecture& machine, Role role) { return machine.FormatOf(role); }, settings);
}

}  // namespace

std::vector<Setting> WidthSettings() {
  std::vector<Setting> settings;
  AddPrecision(settings);
  AddIndexBits(settings);
  AddStorage(settings);
  return settings;
}

}  // namespace tailors::internal
