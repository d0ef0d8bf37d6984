// Matches the components of an Accelergy table to the parts of the model. A table does not say what
// its components are, so those that the user did not name are guessed from keywords in their names.
// PartOf() finds a component's kind, Fit() scores it for a part, and the best score wins.

#include "tailors/config/accelergy/components.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"

namespace tailors::internal {
namespace {

using NameWords = std::initializer_list<absl::string_view>;

// The name without ranges such as [0..127], whose dots are not separators.
std::string WithoutRanges(absl::string_view name) {
  std::string plain;
  bool in_range = false;
  for (const char c : name) {
    in_range = in_range || c == '[';
    if (!in_range) plain.push_back(c);
    in_range = in_range && c != ']';
  }
  return plain;
}

// The last dotted part of a component's name, in a form that can be searched for keywords in any
// letter case.
class ComponentName {
 public:
  explicit ComponentName(absl::string_view name) {
    const std::string path = WithoutRanges(name);
    const std::string last = path.substr(path.rfind('.') + 1);
    const auto upper = [&](size_t i) {
      return i < last.size() && absl::ascii_isupper(static_cast<uint8_t>(last[i]));
    };
    const auto lower = [&](size_t i) {
      return i < last.size() && absl::ascii_islower(static_cast<uint8_t>(last[i]));
    };
    for (size_t i = 0; i < last.size(); ++i) {
      if (upper(i) && i > 0 && (lower(i - 1) || lower(i + 1))) words_ += ' ';
      const char c = absl::ascii_tolower(static_cast<uint8_t>(last[i]));
      words_ += upper(i) || lower(i) ? c : ' ';
      if (upper(i) || lower(i)) letters_ += c;
    }
    words_ = absl::StrCat(" ", words_, " ");
  }

  bool Contains(NameWords parts) const {
    return std::any_of(parts.begin(), parts.end(),
                       [&](absl::string_view part) { return absl::StrContains(letters_, part); });
  }
  // As whole words: "PEWeightRF" has pe, weight and rf.
  bool HasWord(NameWords words) const {
    return std::any_of(words.begin(), words.end(), [&](absl::string_view word) {
      return absl::StrContains(words_, absl::StrCat(" ", word, " "));
    });
  }

 private:
  std::string letters_;
  std::string words_;
};

enum class Holds { kAnything, kA, kB, kOutputs };

Holds WhatItHolds(const ComponentName& name) {
  if (name.Contains({"psum", "ofmap", "output", "oact", "accu", "partial"}) ||
      name.HasWord({"z", "c", "o", "out", "acc"}))
    return Holds::kOutputs;
  if (name.Contains({"weight", "filter"}) || name.HasWord({"b", "w", "wt", "wgt"}))
    return Holds::kB;
  if (name.Contains({"ifmap", "input", "iact", "activation"}) ||
      name.HasWord({"a", "i", "in", "act"}))
    return Holds::kA;
  return Holds::kAnything;
}

// The kind of part that a component's name suggests, if any. Every buffer of a PE is given as
// kBufferA, and Fit() tells the operands apart.
std::optional<MachinePart> PartOf(const Ert::Component& component) {
  const ComponentName name(component.name);
  const auto computes = [](const Ert::Action& action) {
    return !ComponentName(action.name)
                .Contains({"read", "write", "fill", "update", "idle", "leak"});
  };
  if (name.Contains({"dummy", "metadata"})) return std::nullopt;
  if (name.Contains({"dram", "mainmem", "hbm", "backing", "offchip", "ddr"}))
    return MachinePart::kDram;
  if (name.Contains({"glb", "llb", "global", "smem", "sharedmem"}) ||
      name.HasWord({"gb", "gbuf", "llc"}))
    return MachinePart::kGlb;
  if (name.Contains({"intersect", "isect", "compar"})) return MachinePart::kIntersection;
  if (name.Contains({"buf", "spad", "scratch", "peb", "sram", "registerfile", "regfile"}) ||
      name.HasWord({"rf", "lrf"}))
    return MachinePart::kBufferA;
  if (name.Contains({"multiplex", "multicast", "macro"})) return std::nullopt;
  if (name.Contains({"mac", "multipl"})) return MachinePart::kMultiplier;
  // An accumulator that is only read and written is a memory.
  if (name.Contains({"accum"}))
    return std::ranges::any_of(component.actions, computes) ? std::optional(MachinePart::kAdder)
                                                            : std::nullopt;
  if (name.Contains({"mul"})) return MachinePart::kMultiplier;
  if (name.Contains({"add"}) && !name.Contains({"addr"})) return MachinePart::kAdder;
  return std::nullopt;
}

// How well a component suits a part; 0 for not at all.
int Fit(const Ert::Component& component, MachinePart part) {
  if (PartOf(component) != (part == MachinePart::kBufferB ? MachinePart::kBufferA : part)) return 0;
  const ComponentName name(component.name);
  const Holds holds = WhatItHolds(name);
  if (part == MachinePart::kAdder) return name.Contains({"add"}) ? 2 : 1;
  if (part == MachinePart::kGlb)
    return holds == Holds::kAnything ? 3 : holds == Holds::kOutputs ? 1 : 2;
  if (part != MachinePart::kBufferA && part != MachinePart::kBufferB) return 1;
  if (holds == (part == MachinePart::kBufferA ? Holds::kA : Holds::kB)) return 4;
  return holds == Holds::kAnything ? 3 : holds == Holds::kOutputs ? 1 : 2;
}

std::string NamesOf(const std::vector<const Ert::Component*>& components) {
  return absl::StrJoin(components, ", ", [](std::string* out, const Ert::Component* component) {
    *out += Quoted(component->name);
  });
}

absl::StatusOr<const Ert::Component*> Guess(const Ert& table, MachinePart part,
                                            const PartComponents& taken) {
  std::vector<const Ert::Component*> best;
  int best_fit = 1;
  for (const Ert::Component& component : table.components) {
    // One buffer may serve both operands, but not two levels.
    const bool free =
        std::none_of(taken.begin(), taken.end(), [&](const Ert::Component* const& other) {
          const auto other_part = static_cast<MachinePart>(&other - taken.data());
          return other == &component &&
                 !((other_part == MachinePart::kBufferA && part == MachinePart::kBufferB) ||
                   (other_part == MachinePart::kBufferB && part == MachinePart::kBufferA));
        });
    const int fit = free ? Fit(component, part) : 0;
    if (fit > best_fit) best.clear();
    if (fit >= best_fit) best.push_back(&component);
    best_fit = std::max(best_fit, fit);
  }
  if (best.size() <= 1) return best.empty() ? nullptr : best[0];
  const char* name = kPartNames[static_cast<size_t>(part)];
  return Failure("any of ", NamesOf(best), " could be the ", name, "; choose with --energy-map ",
                 part == MachinePart::kBufferA ? "pe_buffer=NAME, or pe_buffer.a and pe_buffer.b"
                                               : absl::StrCat(name, "=NAME"));
}

absl::StatusOr<const Ert::Component*> Named(const Ert& table, const std::string& name) {
  const std::string wanted = "." + WithoutRanges(name);
  std::vector<const Ert::Component*> all;
  std::vector<const Ert::Component*> found;
  for (const Ert::Component& component : table.components) {
    if (component.name == name) return &component;
    all.push_back(&component);
    if (absl::EndsWithIgnoreCase("." + WithoutRanges(component.name), wanted))
      found.push_back(&component);
  }
  if (found.size() == 1) return found[0];
  if (found.empty())
    return Failure("there is no component ", Quoted(name), "; there are ", NamesOf(all));
  return Failure(Quoted(name), " could be any of ", NamesOf(found));
}

}  // namespace

absl::StatusOr<PartComponents> MatchComponents(
    const Ert& table, const std::array<std::string, kPartNames.size()>& chosen) {
  PartComponents components{};
  for (size_t i = 0; i < chosen.size(); ++i) {
    if (chosen[i].empty() || chosen[i] == "none") continue;
    TAILORS_ASSIGN_OR_RETURN(components[i], Named(table, chosen[i]));
  }
  for (size_t i = 0; i < chosen.size(); ++i) {
    if (!chosen[i].empty()) continue;
    TAILORS_ASSIGN_OR_RETURN(components[i], Guess(table, static_cast<MachinePart>(i), components));
  }
  return components;
}

bool IsMultiplyAccumulate(absl::string_view name) {
  return ComponentName(name).Contains({"mac", "accum", "fma", "madd"});
}

}  // namespace tailors::internal
