#include "tailors/study/designs/equal_terms.h"

#include "tailors/config/setting_table.h"
#include "tailors/engine/run.h"

namespace tailors::internal {
namespace {

// The settings that tell one design from another, and so cannot be set for all designs at once.
constexpr std::array kIdentities = {"dataflow", "variants",     "tiles",
                                    "buffer",   "cache.policy", "merge.ways"};

bool SizesOneBuffer(const std::string& key) {
  return key == "glb.size" || key == "pe.size" || key.starts_with("glb.capacity") ||
         key.starts_with("pe.capacity");
}

bool IsGiven(const Assignment& own, std::span<const Assignment> given) {
  return HasKey(given, own.key) || HasKey(given, FindSetting(own.key).value()->part_of);
}

}  // namespace

Settings CommonMachine() {
  const std::array<std::string, 7> machine = {
      "sram.size=2MB",       "pe.count=64",       "dram.bandwidth=128GB/s", "precision=fp32",
      "dram.burst_bytes=64", "cache.tag_bytes=4", "drt.metadata=true"};
  return Settings().With(machine).value();
}

absl::Status CheckCommonSetting(const Assignment& assignment, bool is_swept) {
  const std::string& key = assignment.key;
  if (key == "arch") {
    return WrongCall(
        "compare takes no architecture for all the designs. To compare one, list it among the "
        "designs; to change their common machine, set such keys as sram.size or sram.node");
  }
  if (key == "drt.charges" || std::ranges::count(kIdentities, key) != 0) {
    return WrongCall(key,
                     " is a matter of each design, and cannot be set for all of them. Put it in an "
                     "architecture file, such as {\"extends\": \"gamma\", \"merge.ways\": 16}, and "
                     "list that among the designs");
  }
  Settings alone = CommonMachine();
  const bool drops_the_size = key == "sram.size" && alone.Set(key, assignment.value).ok() &&
                              alone.architecture.sizes.sram_bytes == 0;
  if (SizesOneBuffer(key) || drops_the_size) {
    return WrongCall(key, "=", assignment.value,
                     ": the designs all have the same SRAM, and each divides it in its own way; "
                     "give its size as sram.size, such as 2MB");
  }
  if (key == "energy.by_size")
    return WrongCall(
        "energy.by_size: the designs all have the same energies, which follow the common machine's "
        "sizes unless they are given");
  if (key == "intersection" && is_swept)
    return WrongCall(
        "intersection needs no grid: inner products are run both under skip-ahead and under free "
        "intersection");
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Settings>> RunsOf(const Design& design, const Settings& common,
                                             std::span<const Assignment> given) {
  Settings settings = common;
  settings.arch = design.name;
  // An access to the SRAM costs what it does on the common machine, however the design divides it.
  TAILORS_RETURN_IF_ERROR(settings.Set("energy.by_size", "none"));
  std::vector<Assignment> own = design.mechanism;
  std::erase_if(own, [&](const Assignment& each) { return IsGiven(each, given); });
  TAILORS_RETURN_IF_ERROR(At(design.name, Assign(own, settings)));

  Intersection& intersection = settings.architecture.intersection;
  const bool is_free = HasKey(given, "intersection") && intersection == Intersection::kIdeal;
  std::vector<Settings> runs;
  if (TraitsOf(settings.architecture.dataflow).intersects && !is_free) {
    intersection = Intersection::kSkipAhead;
    runs.push_back(settings);
  }
  intersection = Intersection::kIdeal;
  runs.push_back(settings);
  for (const Settings& run : runs) TAILORS_RETURN_IF_ERROR(At(design.name, CheckRunnable(run)));
  return runs;
}

}  // namespace tailors::internal
