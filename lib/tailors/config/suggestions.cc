// Suggests the setting that an unknown key was meant to be. Other tools' names are looked up in a
// table. Otherwise the nearest key by edit distance wins, without regard to case or separators, and
// with one edit allowed for every five letters.

#include "tailors/config/suggestions.h"

#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "tailors/base/typed_text.h"

namespace tailors::internal {
namespace {

// What Timeloop, Accelergy and common speech call some settings, without separators.
constexpr auto kOtherNames = std::to_array<std::pair<const char*, const char*>>({
    {"wordbits", "precision"},
    {"wordsize", "precision"},
    {"bits", "precision"},
    {"elementbits", "precision"},
    {"bytesperelement", "precision"},
    {"datawidth", "precision"},
    {"valuebits", "precision"},
    {"bitwidth", "precision"},
    {"dtype", "precision"},
    {"datatype", "precision"},
    {"indexwidth", "index_bits"},
    {"coordbits", "index_bits"},
    {"metadatawidth", "index_bits"},
    {"frequency", "clock"},
    {"freq", "clock"},
    {"clockmhz", "clock"},
    {"pes", "pe.count"},
    {"numpes", "pe.count"},
    {"multipliers", "pe.count"},
    {"macs", "pe.count"},
    {"technology", "sram.node"},
    {"node", "sram.node"},
    {"sram", "sram.size"},
    {"bw", "dram.bandwidth"},
    {"drambw", "dram.bandwidth"},
    {"glbbandwidth", "glb.bytes_per_cycle"},
    {"size", "sram.size"},
});

std::string WithoutSeparators(absl::string_view key) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(key),
                             {{".", ""}, {"_", ""}, {"-", ""}, {" ", ""}});
}

// How far `typed`, which has no separators, is from `key`. Smaller is closer.
std::optional<size_t> DistanceTo(const std::string& typed, absl::string_view key) {
  constexpr size_t kLettersPerSlip = 5;
  constexpr size_t kShortestPart = 5;
  const size_t slips = typed.size() / kLettersPerSlip;
  const std::string whole = WithoutSeparators(key);
  if (const size_t edits = EditDistance(typed, whole); edits <= slips) return 2 * edits;
  for (size_t dot = key.find('.'); dot != absl::string_view::npos; dot = key.find('.', dot + 1)) {
    const size_t edits = EditDistance(typed, WithoutSeparators(key.substr(dot + 1)));
    if (edits <= slips && typed.size() > 1) return 2 * edits + 1;
  }
  if (typed.size() >= kShortestPart && absl::StartsWith(whole, typed)) return 3;
  return std::nullopt;
}

}  // namespace

std::optional<std::string> KeyMeantBy(absl::string_view unknown,
                                      const std::vector<std::string>& keys) {
  constexpr size_t kLongest = 100;
  const std::string typed = WithoutSeparators(unknown.substr(0, kLongest));
  for (const auto& [name, key] : kOtherNames) {
    if (typed == name) return key;
  }
  std::optional<std::string> meant;
  std::optional<size_t> least;
  for (const std::string& key : keys) {
    const std::optional<size_t> distance = DistanceTo(typed, key);
    if (!distance || (least && *least <= *distance)) continue;
    least = distance;
    meant = key;
  }
  return meant;
}

}  // namespace tailors::internal
