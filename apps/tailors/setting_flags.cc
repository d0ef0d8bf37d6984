#include "apps/tailors/setting_flags.h"

#include "absl/strings/str_join.h"
#include "apps/tailors/output.h"
#include "tailors/base/memory.h"
#include "tailors/model/presets.h"

namespace tailors::internal::app {

SettingFlags::SettingFlags(Flags& flags) : flags_(flags) {
  Shorthand("seed", "S", "The seed of all sampling [1]");
}

void SettingFlags::Shorthand(const std::string& key, const std::string& value_name,
                             const std::string& help) {
  flags_.Each(
      "--" + key, value_name,
      [this, key](const std::string& value) {
        shorthands_.push_back(absl::StrCat(key, "=", value));
        return absl::OkStatus();
      },
      help);
}

SettingFlags& SettingFlags::Reader() {
  flags_.Switch("--keep-zeros", keep_zeros_, "Count stored zeros as nonzeros");
  Shorthand("ids", "zero|one|compact",
            "An edge list's ids: as written, from 1, or renumbered [zero]");
  Shorthand("format", "auto|mtx|edges", "How to read text without a banner [auto]");
  Shorthand("member", "NAME",
            "The member of an archive, or variable of a .mat file [the main matrix]");
  flags_.Each(
      "--memory", "SIZE",
      [this](const std::string& text) -> absl::Status {
        TAILORS_ASSIGN_OR_RETURN(limits_.memory_bytes, ParseBytes(text));
        return absl::OkStatus();
      },
      "The memory for matrices, such as 8G [the machine's or the job's limit]");
  flags_.Real("--max-expansion", limits_.max_expansion,
              "Refuse input that unpacks to more times its size, beyond 256 MiB");
  return *this;
}

SettingFlags& SettingFlags::Tiler() {
  Shorthand("shape", "k-first|square", "How a size becomes a shape [k-first]");
  Shorthand("y", "SHARE", "The share of tiles to overbook [0.1]");
  Shorthand("k", "N|all", "Swiftiles samples k / y tiles [10]");
  return *this;
}

SettingFlags& SettingFlags::Hardware() {
  flags_.Text("--arch", "NAME|FILE", arch_,
              "A JSON file, or a preset: " + absl::StrJoin(PresetNames(), ", "));
  flags_.Text("--energy", "FILE", energy_, "An Accelergy energy table (ERT)");
  flags_.List("--set", "KEY=VALUE", assignments_,
              "Change a setting; 'tailors settings' lists them");
  return *this;
}

SettingFlags& SettingFlags::Workload() {
  Shorthand("b", "transpose|same|dense:N|FILE",
            "B: A's transpose, A itself, dense with N columns, or a file [transpose]");
  Shorthand("objective", "cycles|energy|product", "What guided and best-y minimise [cycles]");
  return *this;
}

SettingFlags& SettingFlags::Variants() {
  Shorthand("variants", "LIST", "Any of " + absl::StrJoin(VariantNames(), ","));
  Shorthand("tiles", "M1,K1,N1:M0,K0,N0",
            "Run these GLB and PE tiles alone, as the variant 'fixed'");
  return *this;
}

absl::StatusOr<Settings> SettingFlags::Resolve(Settings settings) {
  if (!arch_.empty()) TAILORS_RETURN_IF_ERROR(ApplyArchitecture(arch_, settings));
  if (!energy_.empty()) {
    std::vector<std::string> warnings;
    TAILORS_ASSIGN_OR_RETURN(energy_names_,
                             ReadAccelergyTable(energy_, settings.architecture.energy, warnings));
    Warn(warnings);
  }
  for (const std::string& assignment : assignments_)
    TAILORS_RETURN_IF_ERROR(settings.Set(assignment));
  for (const std::string& assignment : shorthands_)
    TAILORS_RETURN_IF_ERROR(settings.Set(assignment));
  settings.reader.keep_zeros |= keep_zeros_;
  settings.reader.memory_bytes = limits_.memory_bytes;
  settings.reader.max_expansion = limits_.max_expansion;
  return settings;
}

}  // namespace tailors::internal::app
