#include "tailors/report/documents/action_counts.h"

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "tailors/config/derived_energies.h"
#include "tailors/report/explain/notes.h"

namespace tailors::internal {
namespace {

// Turns "PE[0..127]" into "PE[0]". Accelergy counts actions for each instance of a component, and
// we give them all to the first.
std::string FirstInstance(std::string name) {
  for (size_t dots = name.find(".."); dots != std::string::npos; dots = name.find("..")) {
    name.erase(dots, name.find(']', dots) - dots);
  }
  return name;
}

struct CountedAction {
  AccelergyName name;
  double count = 0;
};

// Actions without a name are left out, since Accelergy fails on any component or action that its
// table lacks.
std::string CountsDocument(const std::vector<CountedAction>& actions, const std::string& version) {
  std::vector<CountedAction> merged;
  for (const auto& [name, count] : actions) {
    if (name.action.empty()) continue;
    const auto same = std::ranges::find_if(merged, [&name = name](const CountedAction& other) {
      return other.name.component == name.component && other.name.action == name.action;
    });
    (same != merged.end() ? *same : merged.emplace_back(CountedAction{name})).count +=
        count * name.per_action;
  }
  std::vector<std::string> components;
  YAML::Node local;
  for (const auto& [name, count] : merged) {
    const auto place =
        static_cast<size_t>(std::ranges::find(components, name.component) - components.begin());
    if (place == components.size()) {
      components.push_back(name.component);
      local[place]["name"] = FirstInstance(name.component);
    }
    YAML::Node action;
    action["name"] = name.action;
    for (const auto& [key, value] : name.arguments) action["arguments"][key] = value;
    action["counts"] = static_cast<Count>(std::min(std::round(count), 0x1p63));
    local[place]["action_counts"].push_back(action);
  }
  YAML::Node root;
  root["action_counts"]["version"] = version;
  root["action_counts"]["local"] = local;
  return YAML::Dump(root) + "\n";
}

bool NamesAny(const AccelergyMapping& mapping) {
  return mapping.write_of_a || std::ranges::any_of(mapping.names, [](const AccelergyName& name) {
           return !name.action.empty();
         });
}

std::vector<CountedAction> Counted(const ActionCounts& counts, const AccelergyMapping& mapping) {
  std::vector<CountedAction> actions;
  actions.reserve(kActions.size());
  for (size_t i = 0; i < kActions.size(); ++i) {
    actions.push_back(
        {NamesAny(mapping)
             ? mapping.names[i]
             : AccelergyName{absl::StrCat("system.", kActions[i].component), kActions[i].name},
         counts[i]});
  }
  return actions;
}

}  // namespace

std::string WriteAccelergyCounts(const ActionCounts& counts, const AccelergyNames& names) {
  const AccelergyMapping mapping{names};
  return CountsDocument(Counted(counts, mapping), mapping.version);
}

std::string ActionCountsOf(const RunResult& run, const VariantResult& result,
                           const AccelergyMapping& mapping) {
  ActionCounts counts{};
  std::copy(result.actions.counts.begin(), result.actions.counts.end(), counts.begin());
  std::vector<CountedAction> actions = Counted(counts, mapping);
  if (mapping.write_of_a) {
    const auto writes_of_a = static_cast<double>(result.actions.pe_writes_of_a.value_or(0));
    actions[kPeWrite].count -= writes_of_a;
    actions.insert(actions.begin() + kPeWrite + 1, {*mapping.write_of_a, writes_of_a});
  }

  std::string comments;
  for (const Note& note : NotesOn(run, result))
    absl::StrAppend(&comments, "# ",
                    absl::StrReplaceAll(absl::CHexEscape(note.Sentence()), {{"\\'", "'"}}), "\n");
  std::vector<std::string> left_out;
  const EnergyTable table = EnergyOf(run.settings.architecture);
  for (size_t i = 0; i < kActions.size() && NamesAny(mapping); ++i) {
    if (mapping.names[i].action.empty() && table.*kActions[i].picojoules > 0)
      left_out.push_back(kActions[i].FullName());
  }
  if (!left_out.empty()) {
    absl::StrAppend(&comments, "# The table lacks ", absl::StrJoin(left_out, ", "),
                    ", so Accelergy's total is less than the run's.\n");
  }
  return comments + CountsDocument(actions, mapping.version);
}

}  // namespace tailors::internal
