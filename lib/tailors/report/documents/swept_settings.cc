// Finds the settings that a grid varies, from its points alone. The points start as one group. Each
// setting in turn splits the groups by its value, and counts as swept if that makes more groups.
#include "tailors/report/documents/swept_settings.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/typed_text.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/energy_settings.h"
#include "tailors/report/table.h"

namespace tailors::internal {

std::vector<const Setting*> SweptSettings(std::span<const Settings* const> points) {
  std::vector<const Setting*> swept;
  std::vector<size_t> groups(points.size());  // Of the points that agree on `swept`.
  size_t group_count = 1;
  for (const Setting& setting : SettingTable()) {
    const auto has_value = [&](const Settings* point) {
      return setting.type.get(*point).has_value();
    };
    const auto is_part = [&](const Setting& other) { return other.part_of == setting.key; };
    // A setting such as `glb.capacity` has no value where its parts, `.a` and `.b`, differ. If that
    // is so at any point, the parts are used in its place.
    if (!std::ranges::all_of(points, has_value) && std::ranges::any_of(SettingTable(), is_part))
      continue;
    std::map<std::pair<size_t, std::optional<SettingValue>>, size_t> finer;
    for (size_t i = 0; i < points.size(); ++i) {
      const bool follows = setting.IsDerivedIn(*points[i]);
      groups[i] =
          finer
              .try_emplace({groups[i], follows ? std::nullopt : setting.type.get(*points[i])},
                           finer.size())
              .first->second;
    }
    if (std::exchange(group_count, finer.size()) < finer.size()) swept.push_back(&setting);
  }
  return swept;
}

std::string LabelOf(const Setting& setting, const Settings& settings) {
  const std::optional<SettingValue> value = setting.type.get(settings);
  if (!value) return "-";
  if (setting.IsEnergy() && setting.IsDerivedIn(settings))
    return setting.type.derived_from[0] == KeyOfEnergyList(EnergySource::kSize) ? "by size"
                                                                                : "by width";
  if (setting.unit == "bytes per second")
    return absl::StrCat(std::get<double>(*value) / 1e9, " GB/s");
  const Count* count = std::get_if<Count>(&*value);
  if (count != nullptr && setting.unit == "bytes") return ShortBytes(*count);
  const Architecture& machine = settings.architecture;
  if (count == nullptr || setting.unit != "nonzeros") return TextOf(*value);
  const StorageFormats storage = StorageOf(machine);
  // With glb.capacity, partial outputs have a further third of the GLB.
  const Count bytes =
      setting.key == "glb.capacity" ? storage.BufferBytes(*count, *count) * 3 / 2
      : setting.key == "pe.capacity"
          ? PeBytes(machine)
          : *count * (setting.key.ends_with(".b") ? storage.b : storage.a).nonzero_bits() / 8;
  return absl::StrCat(Grouped(*count), " (", ShortBytes(bytes), ")");
}

std::string LabelOf(const std::vector<Lineup::Value>& point) {
  return absl::StrJoin(point, ", ", [](std::string* out, const Lineup::Value& value) {
    absl::StrAppend(out, value.key, "=", value.label);
  });
}

}  // namespace tailors::internal
