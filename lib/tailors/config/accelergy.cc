#include "tailors/config/accelergy.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"

namespace tailors::internal {
namespace {

constexpr size_t PlaceOf(MachinePart part) { return static_cast<size_t>(part); }

// The part that performs each of kActions. Only B is read from a PE's buffer, since A's row is held
// in the intersection unit's scanner.
constexpr std::array kPartOfAction = {
    MachinePart::kDram,       MachinePart::kDram,    MachinePart::kGlb,
    MachinePart::kGlb,        MachinePart::kBufferB, MachinePart::kBufferB,
    MachinePart::kMultiplier, MachinePart::kAdder,   MachinePart::kIntersection};
constexpr size_t kAdd = 7;  // The place of adder.add in kActions.

// The width of the model's word in each MachinePart that is a memory.
constexpr std::array kModelWordBits = {
    8 * EnergyTable::kDramWordBytes, 8 * EnergyTable::kGlbWordBytes, 8 * EnergyTable::kPeWordBytes,
    8 * EnergyTable::kPeWordBytes};

// The costliest action whose name contains `word`, leaving out those that do no work. A table may
// list an action once for each value of its arguments, and the costliest is then the one for a new
// address and new data.
const Ert::Action* Dearest(const Ert::Component& component, absl::string_view word) {
  const Ert::Action* dearest = nullptr;
  for (const Ert::Action& action : component.actions) {
    const std::string name = absl::AsciiStrToLower(action.name);
    const bool does_nothing =
        std::ranges::any_of(std::array{"idle", "leak", "gated", "skipped", "reused", "metadata"},
                            [&](const char* mark) { return absl::StrContains(name, mark); });
    if (!does_nothing && absl::StrContains(name, word) &&
        (dearest == nullptr || action.picojoules > dearest->picojoules))
      dearest = &action;
  }
  return dearest;
}

const Ert::Action* ActionFor(const Ert::Component& component, absl::string_view ours) {
  if (ours != "read" && ours != "write") return Dearest(component, "");
  for (const absl::string_view word :
       ours == "read" ? std::vector<absl::string_view>{"read", "access"}
                      : std::vector<absl::string_view>{"write", "fill", "update", "access"}) {
    if (const Ert::Action* action = Dearest(component, word)) return action;
  }
  return nullptr;
}

// Copies the energies of the matched components into an EnergyTable, and describes what it did.
class TableTaker {
 public:
  TableTaker(const AccelergyOptions& options, const Ert& ert, const PartComponents& components)
      : options_(options), ert_(ert), components_(components) {}

  absl::StatusOr<AccelergyMapping> Take(EnergyTable& table, std::vector<std::string>& warnings) {
    AccelergyMapping mapping{.names = {}, .version = ert_.version};
    const Ert::Component* multiplier = components_[PlaceOf(MachinePart::kMultiplier)];
    const double own_pe_write = table.pe_write;
    std::vector<std::string> missing;
    for (size_t i = 0; i < kActions.size(); ++i) {
      if (const std::optional<double> picojoules =
              Price(kPartOfAction[i], kActions[i], mapping.names[i])) {
        table.*kActions[i].picojoules = *picojoules;
        table.by_size[i].reset();
      } else if (i == kAdd && multiplier != nullptr && IsMultiplyAccumulate(multiplier->name)) {
        table.add = 0;  // The multiply-accumulate's energy includes the add.
      } else {
        missing.push_back(kActions[i].FullName());
      }
    }
    if (HasTwoBuffers()) {
      table.pe_write_a =
          Price(MachinePart::kBufferA, kActions[kPeWrite], mapping.write_of_a.emplace());
      if (!table.pe_write_a) missing.emplace_back("pe_buffer.write_a");
      table.pe_write_a = table.pe_write_a.value_or(own_pe_write);
    } else if (!mapping.names[kPeWrite].action.empty()) {
      table.pe_write_a.reset();
    }
    if (std::ranges::all_of(prices_, &std::vector<std::string>::empty)) {
      return Failure(
          "none of the table's components is known to the model; name them with --energy-map "
          "PART=NAME");
    }
    Warn(missing, warnings);
    mapping.description = Description();
    return mapping;
  }

 private:
  bool HasTwoBuffers() const {
    const size_t a = PlaceOf(MachinePart::kBufferA);
    const size_t b = PlaceOf(MachinePart::kBufferB);
    return components_[a] != components_[b] ||
           (components_[a] != nullptr && WordBits(a) != WordBits(b));
  }

  Count WordBits(size_t part) const {
    return options_.bits[part] != 0 ? options_.bits[part] : kModelWordBits[part];
  }

  // The energy of the model's action `ours`, or nothing if the table lacks it. Sets `name` to what
  // the table calls the action.
  std::optional<double> Price(MachinePart machine_part, const Action& ours, AccelergyName& name) {
    const size_t part = PlaceOf(machine_part);
    const Ert::Action* action =
        components_[part] != nullptr ? ActionFor(*components_[part], ours.name) : nullptr;
    if (action == nullptr) return std::nullopt;
    const double per_action =
        part < kModelWordBits.size() ? Ratio(kModelWordBits[part], WordBits(part)) : 1;
    name = {components_[part]->name, action->name, action->arguments, per_action};
    prices_[part].push_back(absl::StrCat(per_action == 1 ? "" : absl::StrCat(per_action, " x "),
                                         absl::CHexEscape(action->name), " ", action->picojoules,
                                         " pJ"));
    return per_action * action->picojoules;
  }

  const char* NameOf(size_t part) const {
    return part == PlaceOf(MachinePart::kBufferB) && !HasTwoBuffers() ? "pe_buffer"
                                                                      : kPartNames[part];
  }

  std::vector<std::string> Description() const {
    std::vector<std::string> lines;
    for (size_t part = 0; part < prices_.size(); ++part) {
      if (prices_[part].empty()) continue;
      lines.push_back(absl::StrCat(
          NameOf(part), " = ", absl::CHexEscape(components_[part]->name),
          part < kModelWordBits.size() ? absl::StrCat(", ", WordBits(part), "-bit words") : "",
          ": ", absl::StrJoin(prices_[part], ", ")));
    }
    return lines;
  }

  void Warn(const std::vector<std::string>& missing, std::vector<std::string>& warnings) const {
    const auto warn = [&](const auto&... parts) {
      warnings.push_back(absl::StrCat(options_.table, ": ", parts...));
    };
    for (const Ert::Component& component : ert_.components) {
      if (std::ranges::count(components_, &component) == 0)
        warn("the model has no component ", Quoted(component.name));
    }
    if (!missing.empty())
      warn("the architecture's own energy stays for ", absl::StrJoin(missing, ", "));
    std::vector<std::string> assumed;
    for (size_t part = 0; part < kModelWordBits.size(); ++part) {
      if (options_.bits[part] == 0 && !prices_[part].empty())
        assumed.push_back(absl::StrCat(NameOf(part), "=", WordBits(part)));
      if (options_.bits[part] != 0 && components_[part] == nullptr)
        warn("the width of ", kPartNames[part], " has no effect: no component stands for it");
    }
    if (!assumed.empty()) {
      warn("a table does not give its word widths, so they are taken to be, in bits, ",
           absl::StrJoin(assumed, ", "),
           ". Timeloop's are often narrower, and an energy is then too low by the ratio; give them "
           "with --energy-bits, as in --energy-bits glb=64");
    }
  }

  const AccelergyOptions& options_;
  const Ert& ert_;
  const PartComponents& components_;
  // For each part, the text that describes each energy that was taken for it.
  std::array<std::vector<std::string>, kPartNames.size()> prices_;
};

}  // namespace

absl::StatusOr<AccelergyMapping> TakeAccelergyTable(const AccelergyOptions& options,
                                                    EnergyTable& table,
                                                    std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(const Ert ert, Ert::Read(options.table));
  const absl::StatusOr<PartComponents> components = MatchComponents(ert, options.components);
  TAILORS_RETURN_IF_ERROR(At(options.table, components.status()));
  absl::StatusOr<AccelergyMapping> mapping =
      TableTaker(options, ert, *components).Take(table, warnings);
  if (!mapping.ok()) return At(options.table, mapping.status());
  return mapping;
}

absl::StatusOr<AccelergyNames> ReadAccelergyTable(const std::string& path, EnergyTable& table,
                                                  std::vector<std::string>& warnings) {
  AccelergyOptions options;
  options.table = path;
  TAILORS_ASSIGN_OR_RETURN(const AccelergyMapping mapping,
                           TakeAccelergyTable(options, table, warnings));
  return mapping.names;
}

}  // namespace tailors::internal
