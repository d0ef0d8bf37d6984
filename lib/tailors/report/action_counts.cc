#include "tailors/report/action_counts.h"

#include <yaml-cpp/yaml.h>

#include "tailors/report/notes.h"

namespace tailors::internal {

std::string WriteAccelergyCounts(const ActionCounts& counts, const AccelergyNames& names) {
  YAML::Node local;
  absl::string_view previous;
  for (size_t i = 0; i < kActions.size(); ++i) {
    const bool named = !names[i].action.empty();
    if (std::exchange(previous, kActions[i].component) != kActions[i].component) {
      YAML::Node component;
      // Accelergy counts by instance; the first stands for all.
      std::string name =
          named ? names[i].component : absl::StrCat("system.", kActions[i].component);
      for (size_t dots = name.find(".."); dots != std::string::npos; dots = name.find("..")) {
        name.erase(dots, name.find(']', dots) - dots);
      }
      component["name"] = name;
      local.push_back(component);
    }
    YAML::Node action;
    action["name"] = named ? names[i].action : kActions[i].name;
    action["counts"] = static_cast<Count>(counts[i]);
    local[local.size() - 1]["action_counts"].push_back(action);
  }
  YAML::Node root;
  root["action_counts"]["version"] = "0.3";
  root["action_counts"]["local"] = local;
  return YAML::Dump(root) + "\n";
}

std::string ActionCountsOf(const RunResult& run, const VariantResult& result,
                           const AccelergyNames& names) {
  std::string comments;
  for (const Note& note : NotesOn(run, result))
    absl::StrAppend(&comments, "# ", absl::CHexEscape(note.Sentence()), "\n");
  ActionCounts counts{};
  std::copy(result.actions.counts.begin(), result.actions.counts.end(), counts.begin());
  return comments + WriteAccelergyCounts(counts, names);
}

}  // namespace tailors::internal
