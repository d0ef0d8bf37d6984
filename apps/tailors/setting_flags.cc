#include "apps/tailors/setting_flags.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "apps/tailors/output.h"
#include "tailors/base/memory.h"
#include "tailors/config/presets.h"

namespace tailors::internal::app {
namespace {

std::string HelpOf(const Setting& setting) {
  return std::string(absl::StripSuffix(setting.help, "."));
}

// "glb=64,dram=64".
absl::Status ForEachPair(const std::string& text,
                         absl::FunctionRef<absl::Status(const Assignment&)> take) {
  for (const absl::string_view item : absl::StrSplit(text, ',')) {
    TAILORS_ASSIGN_OR_RETURN(const Assignment pair, Assignment::Parse(item));
    TAILORS_RETURN_IF_ERROR(take(pair));
  }
  return absl::OkStatus();
}

}  // namespace

SettingFlags::SettingFlags(Flags& flags) : flags_(flags) { Shorthand("seed", "S"); }

void SettingFlags::Shorthand(const std::string& key, const std::string& value_name,
                             const std::string& more_help) {
  const Setting& setting = *FindSetting(key).value();
  const std::string usual = TextOf(setting.type.get(Settings()).value_or(std::string()));
  flags_.Each(
      absl::StrContains(key, '.')
          ? absl::StrCat("--", absl::StrReplaceAll(key, {{".", "-"}}), ",--", key)
          : "--" + key,
      value_name.empty() ? absl::StrJoin(setting.type.words, "|") : value_name,
      [this, key](const std::string& value) {
        shorthands_.push_back({key, value});
        return absl::OkStatus();
      },
      HelpOf(setting) + (more_help.empty() && !usual.empty() ? " [" + usual + "]" : more_help));
}

SettingFlags& SettingFlags::Reader() {
  flags_.Switch("--keep-zeros", keep_zeros_, HelpOf(*FindSetting("keep_zeros").value()));
  Shorthand("ids");
  Shorthand("format");
  Shorthand("member", "NAME");
  Shorthand("columns", "LIST");
  Shorthand("groups", "N");
  flags_.Switch("--undirected", undirected_, HelpOf(*FindSetting("undirected").value()));
  flags_.One(
      "--memory", "SIZE",
      [this](const std::string& text) -> absl::Status {
        TAILORS_ASSIGN_OR_RETURN(sources_.limits.memory_bytes, ParseBytes(text));
        return absl::OkStatus();
      },
      "The memory for matrices, such as 8G [the machine's or the job's limit]");
  flags_.Real("--max-expansion", sources_.limits.max_expansion,
              "Refuse input that unpacks to more times its size, beyond 256 MiB");
  return *this;
}

SettingFlags& SettingFlags::Tiler() {
  Shorthand("reorder");
  Shorthand("shape");
  Shorthand("y", "SHARE");
  Shorthand("k", "N|all");
  return *this;
}

SettingFlags& SettingFlags::Hardware(const std::string& help_of_arch) {
  flags_.Text("--arch", "NAME|FILE", sources_.arch,
              !help_of_arch.empty()
                  ? help_of_arch
                  : "A JSON or YAML file, or a preset: " + absl::StrJoin(PresetNames(), ", "));
  flags_.Text("--energy", "FILE", sources_.energy.table, "An Accelergy energy table (ERT)");
  flags_.Each(
      "--energy-map", "PART=NAME",
      [this](const std::string& text) {
        return ForEachPair(text, [this](const Assignment& pair) {
          return sources_.energy.Map(pair.key, pair.value);
        });
      },
      "The table's component for dram, glb, pe_buffer (.a, .b), multiplier, adder or intersection "
      "[guessed]");
  flags_.Each(
      "--energy-bits", "PART=BITS",
      [this](const std::string& text) {
        return ForEachPair(text, [this](const Assignment& pair) {
          return sources_.energy.SetBits(pair.key, pair.value);
        });
      },
      "The width of a word in the table [dram=64,glb=512,pe_buffer=64]");
  flags_.List("--set", "KEY=VALUE", assignments_,
              "Change a setting; 'tailors settings' lists them");
  return *this;
}

SettingFlags& SettingFlags::Workload(const std::string& default_of_b) {
  Shorthand("b", "transpose|same|dense:N|random:N:DENSITY|FILE",
            default_of_b.empty() ? "" : " [" + default_of_b + "]");
  Shorthand("b.member", "NAME");
  Shorthand("b.format");
  Shorthand("b.columns", "LIST");
  Shorthand("b.ids");
  flags_.Switch("--b-undirected,--b.undirected", b_undirected_,
                HelpOf(*FindSetting("b.undirected").value()));
  Shorthand("objective");
  return *this;
}

SettingFlags& SettingFlags::Variants() {
  Shorthand("variants", "LIST", ": any of " + absl::StrJoin(VariantNames(), ","));
  Shorthand("tiles", "M1,K1,N1:M0,K0,N0");
  return *this;
}

absl::StatusOr<GivenSettings> SettingFlags::Given() const {
  SettingSources sources = sources_;
  for (const std::string& text : assignments_) {
    TAILORS_ASSIGN_OR_RETURN(sources.assignments.emplace_back(), Assignment::Parse(text));
  }
  sources.assignments.insert(sources.assignments.end(), shorthands_.begin(), shorthands_.end());
  if (undirected_) sources.assignments.push_back({"undirected", "true"});
  if (b_undirected_) sources.assignments.push_back({"b.undirected", "true"});
  if (keep_zeros_) sources.assignments.push_back({"keep_zeros", "true"});
  return GivenSettings(std::move(sources), ToStandardError());
}

}  // namespace tailors::internal::app
