#include "tailors/config/accelergy/table_file.h"

#include <yaml-cpp/yaml.h>

#include "absl/strings/numbers.h"
#include "tailors/base/unicode.h"

namespace tailors::internal {
namespace {

class ErtParser {
 public:
  explicit ErtParser(const std::string& path) : path_(path) {}

  absl::StatusOr<Ert> Parse(const YAML::Node& root) const {
    const YAML::Node ert = Child(root, "ERT");
    if (!ert.IsMap()) return Failure(path_, ": ", WhatItIs(root));
    Ert table;
    table.version = Child(ert, "version").Scalar();
    if (table.version != "0.3" && table.version != "0.4") {
      return ErrorAt(ert.Mark(),
                     "the ERT's version is " + Quoted(table.version) + ", not 0.3 or 0.4");
    }
    const YAML::Node tables = Child(ert, "tables");
    if (!tables.IsSequence()) return ErrorAt(ert.Mark(), "the ERT has no list of tables");
    for (const YAML::Node& node : tables) {
      TAILORS_ASSIGN_OR_RETURN(table.components.emplace_back(), ParseComponent(node));
    }
    return table;
  }

  absl::Status ErrorAt(const YAML::Mark& mark, absl::string_view cause) const {
    return Failure(path_, mark.is_null() ? "" : absl::StrCat(":", mark.line + 1), ": ", cause);
  }

 private:
  // Null unless `node` is a map with that key.
  static YAML::Node Child(const YAML::Node& node, const char* key) {
    return node.IsMap() && node[key] ? node[key] : YAML::Node();
  }

  // The error for a file that has no ERT. It names the file's kind if that is another of
  // Accelergy's.
  static std::string WhatItIs(const YAML::Node& root) {
    constexpr const char* kInstead =
        "; give the full table that Accelergy writes beside it, ERT.yaml or "
        "timeloop-mapper.ERT.yaml";
    if (!Child(root, "ERT_summary").IsNull())
      return absl::StrCat("this is an ERT_summary, which lacks the actions' arguments", kInstead);
    if (!Child(root, "ART").IsNull() || !Child(root, "ART_summary").IsNull())
      return absl::StrCat("this is a table of areas, not of energies", kInstead);
    if (!Child(root, "energy_estimation").IsNull())
      return absl::StrCat("this is Accelergy's estimate of a run", kInstead);
    if (!Child(root, "architecture").IsNull())
      return "this describes an architecture; run Accelergy on it, and give the ERT.yaml that it "
             "writes";
    return "not an Accelergy energy table: it has no ERT with tables";
  }

  absl::StatusOr<Ert::Component> ParseComponent(const YAML::Node& node) const {
    Ert::Component component{Child(node, "name").Scalar(), {}};
    if (component.name.empty()) return ErrorAt(node.Mark(), "each of the tables needs a name");
    const YAML::Node actions = Child(node, "actions");
    if (!actions.IsSequence())
      return ErrorAt(node.Mark(), Quoted(component.name) + " has no list of actions");
    for (const YAML::Node& action : actions) {
      TAILORS_ASSIGN_OR_RETURN(component.actions.emplace_back(),
                               ParseAction(action, component.name));
    }
    return component;
  }

  absl::StatusOr<Ert::Action> ParseAction(const YAML::Node& node,
                                          const std::string& component) const {
    Ert::Action action{Child(node, "name").Scalar(), {}};
    if (action.name.empty())
      return ErrorAt(node.Mark(), "an action of " + Quoted(component) + " has no name");
    const YAML::Node energy = Child(node, "energy");
    if (!absl::SimpleAtod(energy.Scalar(), &action.picojoules) ||
        !(action.picojoules >= 0 && action.picojoules <= 1e12)) {
      return ErrorAt((energy.IsScalar() ? energy : node).Mark(),
                     absl::StrCat("the energy of ", Quoted(action.name), " in ", Quoted(component),
                                  " must be a number of pJ from 0 to 1e12",
                                  energy.IsScalar() ? ", not " + Quoted(energy.Scalar()) : ""));
    }
    const YAML::Node arguments = Child(node, "arguments");
    if (!arguments.IsMap()) return action;
    for (const auto& argument : arguments)
      action.arguments.emplace_back(argument.first.Scalar(), argument.second.Scalar());
    return action;
  }

  const std::string& path_;
};

}  // namespace

absl::StatusOr<Ert> Ert::Read(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  const ErtParser parser(path);
  try {
    // Timeloop's tools may put several documents in one file.
    const std::vector<YAML::Node> documents = YAML::LoadAll(text);
    for (const YAML::Node& document : documents) {
      if (document.IsMap() && document["ERT"]) return parser.Parse(document);
    }
    return parser.Parse(documents.empty() ? YAML::Node() : documents[0]);
  } catch (const YAML::Exception& error) {
    return parser.ErrorAt(error.mark,
                          "this is not valid YAML; look here or just above for a tab, a wrong "
                          "indent, or an open bracket or quote");
  }
}

}  // namespace tailors::internal
