#include "tailors/study/designs/design.h"

#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/base/typed_text.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/presets.h"
#include "tailors/config/setting_table.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

constexpr const char* kDefaultPreset = "extensor";
constexpr const char* kUsualBaseline = "extensor-p";

// The settings in which designs may differ.
constexpr std::array kMechanisms = {"sram.split",
                                    "glb.split",
                                    "pe.split",
                                    "glb.fifo",
                                    "pe.fifo",
                                    "buffer",
                                    "cache.policy",
                                    "cache.lookahead",
                                    "moving",
                                    "keep",
                                    "skip_empty",
                                    "glb.multicast",
                                    "dataflow",
                                    "merge.ways",
                                    "merge.share",
                                    "shape",
                                    "glb.y",
                                    "pe.y",
                                    "k",
                                    "objective",
                                    "guided.dataflow",
                                    "guided.split",
                                    "guided.tiles",
                                    "variants",
                                    "tiles"};

struct BuiltInDesign {
  const char* name;
  const char* description;
  const char* preset;
  std::vector<Assignment> changes;
};

// The PE buffers of the default common machine are smaller than Gamma's own. With this split
// between A and B, they still hold a nonzero of A for each of the merger's 64 ways.
constexpr const char* kRowWisePeSplit = "1:5";

const std::vector<BuiltInDesign>& BuiltInDesigns() {
  static const std::vector<BuiltInDesign> designs = {
      {"extensor",
       "ExTensor: an inner product on buffets, with tiles tuned for each matrix",
       "extensor",
       {{"buffer", "buffet"}, {"variants", "tuned"}}},
      {"extensor-p",
       "ExTensor-P: the same with prescient tiles, the largest that always fit",
       "extensor",
       {{"buffer", "buffet"}, {"variants", "prescient"}}},
      {"extensor-ob",
       "ExTensor-OB: the same on Tailors, with Swiftiles' overbooked tiles",
       "extensor",
       {{"variants", "overbooked"}}},
      {"drt",
       "DRT: an inner product whose tiles grow at run time from micro tiles",
       "drt",
       {{"buffer", "buffet"}}},
      {"gamma",
       "Gamma: row-wise, with the rows of B in a cache",
       "gamma",
       {{"pe.split", kRowWisePeSplit}}},
      {"matraptor",
       "MatRaptor: row-wise, with no reuse of B's rows. That is from memory of its paper, and "
       "unchecked; "
       "its merger and its division of the SRAM are assumed",
       "gamma",
       {{"cache.policy", "none"},
        {"sram.split", "1:1"},
        {"glb.split", "1:2:1"},
        {"pe.split", kRowWisePeSplit}}},
      {"outerspace",
       "OuterSPACE: an outer product, whose products go to DRAM and are merged afterwards",
       "outerspace",
       {}},
      {"sparch",
       "SpArch: an outer product of condensed columns, merged on chip, with a cache that looks "
       "ahead",
       "sparch",
       {}}};
  return designs;
}

// A design cannot keep absolute capacities, since all designs have the same SRAM. So where
// `machine` has them, this returns the `glb.split` and `pe.split` with the same proportions.
std::vector<Assignment> SplitsOfCapacities(const Architecture& machine) {
  std::vector<Assignment> splits;
  if (!GlbFollowsItsSize(machine))
    splits.push_back({"glb.split", absl::StrJoin(GlbShares(machine), ":")});
  if (!PesFollowTheirSize(machine)) {
    const StorageFormats storage = StorageOf(machine);
    splits.push_back({"pe.split", absl::StrCat(storage.BufferBits(machine.capacities.pe_a, 0), ":",
                                               storage.BufferBits(0, machine.capacities.pe_b))});
  }
  return splits;
}

std::vector<Assignment> MechanismOf(const Settings& settings) {
  std::vector<Assignment> mechanism = SplitsOfCapacities(settings.architecture);
  const Settings usual;
  for (const char* key : kMechanisms) {
    const SettingType& type = FindSetting(key).value()->type;
    const std::optional<SettingValue> value = type.get(settings);
    if (value && value != type.get(usual) && !HasKey(mechanism, key))
      mechanism.push_back({key, TextOf(*value)});
  }
  return mechanism;
}

Settings SettingsOf(const BuiltInDesign& design) {
  Settings settings;
  ApplyArchitecture(design.preset, settings).IgnoreError();
  Assign(design.changes, settings).IgnoreError();
  return settings;
}

// A file that extends a design's name gets that design. The exception is `extensor`, the preset
// that every file extends by default.
OtherBases DesignsAsBases() {
  OtherBases bases;
  for (const BuiltInDesign& design : BuiltInDesigns()) bases[design.name] = SettingsOf(design);
  bases.erase(kDefaultPreset);
  return bases;
}

// The settings in which a preset differs from the default machine. Empty if `name` is not a preset,
// or is also the name of a design.
std::vector<Assignment> ChangesOfPreset(const std::string& name) {
  Settings preset;
  std::vector<Assignment> changes;
  if (!IsPreset(name) || FindWord(name, DesignNames()) || !ApplyArchitecture(name, preset).ok())
    return changes;
  for (const Setting* setting : Differences(Settings(), preset)) {
    if (const std::optional<SettingValue> value = setting->type.get(preset))
      changes.push_back({setting->key, TextOf(*value)});
  }
  return changes;
}

// Takes the capacities that the design keeps as proportions out of `assignments`, and says so.
void TellOfProportions(const std::string& path, const Architecture& machine,
                       std::vector<Assignment>& assignments, std::vector<std::string>& warnings) {
  for (const Assignment& split : SplitsOfCapacities(machine)) {
    const std::string capacity = absl::StrCat(absl::StripSuffix(split.key, "split"), "capacity");
    std::erase_if(assignments, [&](const Assignment& each) {
      return each.key.starts_with(capacity) || each.key == split.key;
    });
    warnings.push_back(absl::StrCat(
        path, ": ", capacity, " is scaled to the common SRAM, in the proportions of its bytes: ",
        split.key, "=", split.value));
  }
}

// The tiling that suits the buffers, for a file that names none.
const char* UsualVariantOn(const Architecture& machine) {
  if (machine.buffer == Idiom::kCache) return kUntiledVariant;
  return machine.buffer == Idiom::kTailor ? "overbooked" : "prescient";
}

absl::Status AddDesignsOfFile(const std::string& path, std::vector<Design>& designs,
                              std::vector<std::string>& warnings) {
  std::error_code ignored;
  if (IsPreset(path) ||
      (path.find_first_of("/.") == std::string::npos && !std::filesystem::exists(path, ignored))) {
    return WrongCall("unknown design ", Quoted(path), "; use an architecture file, or one of ",
                     absl::StrJoin(DesignNames(), ", "));
  }
  Settings settings;
  TAILORS_RETURN_IF_ERROR(LoadArchitecture(path, settings, warnings, {}, DesignsAsBases()));
  TAILORS_ASSIGN_OR_RETURN(FileContents file, ContentsOfArchitecture(path));
  if (settings.accelergy)
    warnings.push_back(path +
                       ": its energy table has no effect, since all designs have the same "
                       "energies; give it with --energy");
  if (file.name.empty()) file.name = std::filesystem::path(path).stem();
  if (settings.variants_of_the_architecture.empty())
    settings.variants = {UsualVariantOn(settings.architecture)};
  std::erase_if(file.assignments, [](const Assignment& each) { return each.key == "variants"; });
  for (const Assignment& inherited : ChangesOfPreset(file.extends)) {
    if (!HasKey(file.assignments, inherited.key)) file.assignments.push_back(inherited);
  }
  TellOfProportions(path, settings.architecture, file.assignments, warnings);
  const std::vector<std::string> variants = settings.VariantsToRun();
  if (absl::EqualsIgnoreCase(file.extends, kDefaultPreset) &&
      settings.variants_of_the_architecture.empty()) {
    warnings.push_back(
        absl::StrCat(path, " extends the preset extensor, and runs ", variants[0],
                     "; for the design of that name, set buffer=buffet and variants=tuned"));
  }
  const std::optional<Tiling> tiles = settings.tiles;
  for (const std::string& variant : variants) {
    settings.variants = {variant};
    settings.tiles = variant == kFixedVariant ? tiles : std::nullopt;
    designs.push_back({variants.size() == 1 ? file.name : absl::StrCat(file.name, "/", variant),
                       absl::StrCat(file.description, file.description.empty() ? "" : " ", "(",
                                    path, ", with the variant ", variant, ")"),
                       MechanismOf(settings), path, file.assignments});
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<std::string> DesignNames() {
  std::vector<std::string> names;
  for (const BuiltInDesign& design : BuiltInDesigns()) names.emplace_back(design.name);
  return names;
}

absl::StatusOr<std::vector<Design>> FindDesigns(std::span<const std::string> words,
                                                std::vector<std::string>& warnings) {
  const std::vector<std::string> names = DesignNames();
  std::vector<Design> designs;
  for (const std::string& typed : words.empty() ? std::span(names) : words) {
    const std::string word(Trim(typed));
    if (absl::EqualsIgnoreCase(word, "all")) {
      TAILORS_ASSIGN_OR_RETURN(const std::vector<Design> all, FindDesigns({}, warnings));
      designs.insert(designs.end(), all.begin(), all.end());
    } else if (const std::optional<size_t> place = FindWord(word, names)) {
      const BuiltInDesign& design = BuiltInDesigns()[*place];
      designs.push_back({design.name, design.description, MechanismOf(SettingsOf(design))});
    } else {
      TAILORS_RETURN_IF_ERROR(AddDesignsOfFile(word, designs, warnings));
    }
  }
  for (const Design& design : designs) {
    if (std::ranges::count(designs, design.name, &Design::name) > 1)
      return WrongCall("two designs are called ", Quoted(design.name),
                       "; list it once, or give its file another \"name\"");
  }
  return designs;
}

absl::StatusOr<std::string> FindBaseline(const std::string& word, std::span<const Design> designs) {
  std::vector<std::string> names;
  for (const Design& design : designs) names.push_back(design.name);
  if (word.empty())
    return std::ranges::count(names, kUsualBaseline) != 0 ? kUsualBaseline : names.at(0);
  if (std::ranges::count(names, word) != 0) return word;
  if (const std::optional<size_t> place = FindWord(word, names)) return names[*place];
  if (std::ranges::count(designs, word, &Design::path) == 1)
    return std::ranges::find(designs, word, &Design::path)->name;
  return WrongCall("the baseline ", Quoted(word),
                   " is not one of the designs: ", absl::StrJoin(names, ", "));
}

}  // namespace tailors::internal
