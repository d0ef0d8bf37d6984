#include "tailors/model/settings.h"

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"
#include "tailors/io/tokens.h"
#include "tailors/model/energy.h"

namespace tailors::internal {
namespace {

// A key bound to its place in one Settings. A key without `get` only stands for others.
struct Field {
  std::string key;
  std::function<absl::Status(absl::string_view)> set;
  std::function<Json()> get;
};

absl::Status ParseCount(absl::string_view text, Count least, Count most, Count& place) {
  const std::optional<Count> value = ParseWhole(text);
  if (!value || *value < least || *value > most) {
    return WrongCall(Quoted(text), " is not a whole number from ", least, " to ", most);
  }
  place = *value;
  return absl::OkStatus();
}

Field Whole(std::string key, Count& place, Count least = 1, Count most = kMaxIndex) {
  return {std::move(key),
          [=, &place](absl::string_view text) { return ParseCount(text, least, most, place); },
          [&place] { return Json(place); }};
}

Field Real(std::string key, double& place, double least, double most = 1e12) {
  return {std::move(key),
          [=, &place](absl::string_view text) {
            double value = 0;
            if (!absl::SimpleAtod(text, &value) || !(value >= least && value <= most)) {
              return WrongCall(Quoted(text), " is not a number from ", least, " to ", most);
            }
            place = value;
            return absl::OkStatus();
          },
          [&place] { return Json(place); }};
}

// `names` are in the order of the enumeration.
template <typename Enum>
Field Choice(std::string key, Enum& place, const std::vector<std::string>& names) {
  return {std::move(key),
          [names, &place](absl::string_view text) {
            const auto name = std::find(names.begin(), names.end(), text);
            if (name == names.end())
              return WrongCall(Quoted(text), " is not one of ", absl::StrJoin(names, ", "));
            place = static_cast<Enum>(name - names.begin());
            return absl::OkStatus();
          },
          [names, &place] { return Json(names[static_cast<size_t>(place)]); }};
}

Field Flag(std::string key, bool& place) {
  Field field = Choice(std::move(key), place, {"false", "true"});
  field.get = [&place] { return Json(place); };
  return field;
}

Field Text(std::string key, std::string& place) {
  return {std::move(key),
          [&place](absl::string_view text) {
            place = std::string(text);
            return absl::OkStatus();
          },
          [&place] { return Json(place); }};
}

// Written as one key where the operands agree, and as two where they do not.
void AddCapacity(const std::string& key, Count& a, Count& b, std::vector<Field>& fields) {
  Field both = Whole(key, a);
  both.set = [&a, &b, set = both.set](absl::string_view text) {
    absl::Status status = set(text);
    if (status.ok()) b = a;
    return status;
  };
  fields.insert(fields.end(), {both, Whole(key + ".a", a), Whole(key + ".b", b)});
  if (a == b) {
    fields.end()[-1].get = fields.end()[-2].get = nullptr;
  } else {
    fields.end()[-3].get = nullptr;
  }
}

Field SampleCount(Count& k) {
  return {"k",
          [&k](absl::string_view text) {
            if (text != "all")
              return At("it is 'all' or a count", ParseCount(text, 0, 1'000'000, k));
            k = TilerOptions::kAllTiles;
            return absl::OkStatus();
          },
          [&k] { return k == TilerOptions::kAllTiles ? Json("all") : Json(k); }};
}

Field Variants(Settings& settings) {
  return {"variants",
          [&settings](absl::string_view text) {
            const std::vector<std::string> known = VariantNames();
            std::vector<std::string> variants;
            for (const absl::string_view word : absl::StrSplit(text, absl::ByAnyChar(",+"))) {
              const std::string name(Trim(word));
              if (std::count(known.begin(), known.end(), name) == 0) {
                return WrongCall("unknown variant ", Quoted(name), "; use ",
                                 absl::StrJoin(known, ", "));
              }
              if (std::count(variants.begin(), variants.end(), name) == 0) variants.push_back(name);
            }
            settings.variants = variants;
            return absl::OkStatus();
          },
          [&settings] { return Json(settings.VariantsToRun()); }};
}

Field Tiles(std::optional<Tiling>& tiles) {
  return {"tiles",
          [&tiles](absl::string_view text) {
            tiles.reset();
            if (text == "auto") return absl::OkStatus();
            TAILORS_ASSIGN_OR_RETURN(tiles, ParseTiling(text));
            return absl::OkStatus();
          },
          [&tiles] { return Json(tiles ? FormatTiling(*tiles) : "auto"); }};
}

std::vector<Field> FieldsOf(Settings& settings) {
  constexpr double kLeastRate = 1e-6;
  Architecture& machine = settings.architecture;
  std::vector<Field> fields;
  AddCapacity("glb.capacity", machine.capacities.glb_a, machine.capacities.glb_b, fields);
  AddCapacity("pe.capacity", machine.capacities.pe_a, machine.capacities.pe_b, fields);
  fields.insert(fields.end(),
                {
                    Whole("glb.fifo", machine.glb_fifo),
                    Whole("pe.fifo", machine.pe_fifo),
                    Choice("buffer", machine.buffer, {"tailor", "buffet"}),
                    Choice("moving", machine.moving, {"pieces", "rescan"}),
                    Whole("pe.count", machine.pes),
                    Real("clock_ghz", machine.clock_ghz, kLeastRate),
                    Real("dram.bytes_per_cycle", machine.dram_bytes_per_cycle, kLeastRate),
                    Real("glb.bytes_per_cycle", machine.glb_bytes_per_cycle, kLeastRate),
                    Real("dram.latency_cycles", machine.dram_latency_cycles, 0),
                    Real("glb.latency_cycles", machine.glb_latency_cycles, 0),
                    Flag("glb.multicast", machine.glb_multicast),
                    Choice("intersection", machine.intersection, {"ideal", "skip-ahead"}),
                    Choice("schedule", machine.schedule, {"tile-pair", "whole-run"}),
                    Choice("accounting", machine.accounting, {"full", "operands"}),
                });
  for (const Action& action : kActions) {
    fields.push_back(Real(absl::StrCat("energy.", action.component, ".", action.name),
                          machine.energy.*action.picojoules, 0));
  }
  fields.insert(fields.end(),
                {
                    Choice("shape", settings.tiler.shape, {"k-first", "square"}),
                    Real("y", settings.tiler.y, 0, 1),
                    SampleCount(settings.tiler.k),
                    Whole("seed", settings.tiler.seed, 0, ~Count{0}),
                    Choice("output_counts", settings.output_counts, {"auto", "exact", "sampled"}),
                    Whole("output_budget", settings.output_budget, 0, Count{1} << 62),
                    Whole("intersection_budget", settings.intersection_budget, 1, Count{1} << 62),
                    Choice("objective", settings.objective, {"cycles", "energy", "product"}),
                    Variants(settings),
                    Tiles(settings.tiles),
                    Text("b", settings.b),
                    Flag("keep_zeros", settings.reader.keep_zeros),
                    Choice("ids", settings.reader.ids, {"zero", "one", "compact"}),
                    Choice("format", settings.reader.format, {"auto", "mtx", "edges"}),
                    Text("member", settings.reader.member),
                });
  return fields;
}

}  // namespace

std::string SettingText(const Json& value) {
  if (!value.is_array()) return JsonToText(value);
  return absl::StrJoin(value, ",",
                       [](std::string* out, const Json& item) { *out += JsonToText(item); });
}

absl::Status Settings::Set(absl::string_view key, absl::string_view value) {
  for (const Field& field : FieldsOf(*this)) {
    if (field.key == key) return At(key, field.set(Trim(value)));
  }
  std::vector<std::string> keys = SettingKeys();
  const absl::string_view group = key.substr(0, key.find('.'));
  const auto unrelated = [&](const std::string& known) { return !absl::StartsWith(known, group); };
  if (!std::all_of(keys.begin(), keys.end(), unrelated)) std::erase_if(keys, unrelated);
  return WrongCall("unknown setting ", Quoted(key), "; there are ", absl::StrJoin(keys, ", "));
}

absl::Status Settings::Set(absl::string_view assignment) {
  const size_t equals = assignment.find('=');
  if (equals == absl::string_view::npos) return WrongCall(Quoted(assignment), " is not KEY=VALUE");
  return Set(Trim(assignment.substr(0, equals)), assignment.substr(equals + 1));
}

absl::Status Settings::Apply(const Json& object) {
  // "glb.capacity.a" wins over "glb.capacity" wherever it stands.
  for (const bool for_one_operand : {false, true}) {
    TAILORS_RETURN_IF_ERROR(ForEachSetting(object, [&](const std::string& key, const Json& value) {
      if (absl::StrContains(key, "capacity.") != for_one_operand) return absl::OkStatus();
      return Set(key, SettingText(value));
    }));
  }
  return absl::OkStatus();
}

Json Settings::ToJson() const {
  Settings copy = *this;
  Json json = Json::object();
  for (const Field& field : FieldsOf(copy)) {
    if (field.get) json[field.key] = field.get();
  }
  return json;
}

std::vector<std::string> Settings::VariantsToRun() const {
  return tiles ? std::vector<std::string>{"fixed"} : variants;
}

std::vector<std::string> SettingKeys() {
  Settings settings;
  std::vector<std::string> keys;
  for (const Field& field : FieldsOf(settings)) keys.push_back(field.key);
  return keys;
}

std::vector<std::string> VariantNames() {
  std::vector<std::string> names = {"naive",  "prescient", "overbooked",        "refined",
                                    "guided", "best-y",    "uniform-occupancy", "fixed"};
  for (const std::string& tiler : TilerNames()) {
    if (tiler != "dense" && tiler != "swiftiles" &&
        std::count(names.begin(), names.end(), tiler) == 0) {
      names.push_back(tiler);
    }
  }
  return names;
}

absl::Status ForEachSetting(
    const Json& object, const std::function<absl::Status(const std::string&, const Json&)>& visit) {
  if (!object.is_object())
    return WrongCall("settings must be a JSON object, not ", object.type_name());
  for (const auto& item : object.items()) {
    const auto nested = [&](const std::string& key, const Json& value) {
      return visit(absl::StrCat(item.key(), ".", key), value);
    };
    TAILORS_RETURN_IF_ERROR(item.value().is_object() ? ForEachSetting(item.value(), nested)
                                                     : visit(item.key(), item.value()));
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
