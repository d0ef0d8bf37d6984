#include "absl/strings/ascii.h"
#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "tailors/base/memory.h"
#include "tailors/base/typed_text.h"
#include "tailors/io/table/column_names.h"
#include "tailors/report/documents/figures.h"

namespace tailors::internal::python {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

// Adds one keyword argument to `sources`. Options that are not settings, such as `memory`, arrive
// as text too, as the program's flags do.
absl::Status TakeOption(const std::string& key, const std::string& value, SettingSources& sources) {
  const std::string part = key.substr(key.find('.') + 1);
  if (key == "energy") {
    sources.energy.table = value;
  } else if (key.starts_with("energy_map.")) {
    return sources.energy.Map(part, value);
  } else if (key.starts_with("energy_bits.")) {
    return sources.energy.SetBits(part, value);
  } else if (key == "memory") {
    TAILORS_ASSIGN_OR_RETURN(sources.limits.memory_bytes, ParseBytes(value));
  } else if (key == "max_expansion") {
    sources.limits.max_expansion = ParseShare(value).value_or(-1);
    if (sources.limits.max_expansion < 0)
      return WrongCall("max_expansion is a number of 0 or more");
  } else {
    sources.assignments.push_back({key, value});
  }
  return absl::OkStatus();
}

std::unique_ptr<Call> MakeCall(const Pairs& options, Count threads, py::object listener,
                               std::map<std::string, py::object> functions) {
  SettingSources sources;
  for (const auto& [key, value] : options) OrRaise(TakeOption(key, value, sources));
  return std::make_unique<Call>(std::move(sources), threads, std::move(listener),
                                std::move(functions));
}

// The CSV columns that pandas must read as text, even where their values look like numbers.
std::vector<std::string> TextColumns() {
  std::vector<std::string> keys;
  for (const Figure& figure : Figures()) {
    const bool is_path = figure.key == "b" || figure.key == "member" || figure.key == "arch" ||
                         figure.key == "columns" || figure.key == "b.member" ||
                         figure.key == "b.columns";
    if (figure.setting == nullptr ? absl::string_view(figure.type) == "string" : is_path)
      keys.push_back(figure.key);
  }
  return keys;
}

void BindAll(py::module_& module) {
  module.attr("VERSION") = kVersion;
  module.attr("SETTING_KEYS") = SettingKeys();
  module.attr("TEXT_COLUMNS") = TextColumns();
  module.def("short_bytes", ShortBytes);
  module.def("variant_called",
             [](const std::string& name) { return VariantCalled(name).value_or(name); });
  module.def("names_edges", [](const std::vector<std::string>& names) {
    return RolesOf(Fields(names.begin(), names.end())).has_value();
  });
  module.def("names_a_file", [](const std::string& b) { return IsFile(absl::AsciiStrToLower(b)); });
  py::class_<Call>(module, "Call").def(py::init(&MakeCall));
  BindWorkloads(module);
  BindResults(module);
  BindTilers(module);
  BindPolicies(module);
  BindJobs(module);
  BindStudies(module);
}

}  // namespace

}  // namespace tailors::internal::python

PYBIND11_MODULE(_native, module) { tailors::internal::python::BindAll(module); }
