#ifndef TAILORS_APPS_PYTHON_NATIVE_BINDINGS_H_
#define TAILORS_APPS_PYTHON_NATIVE_BINDINGS_H_

#include <memory>
#include <optional>

#include "apps/python/native/convert.h"
#include "tailors/engine/result.h"

namespace tailors::internal::python {

// A run's or a replay's result.
struct HeldRun {
  RunResult run;
  std::shared_ptr<const Trace> trace{};  // Null for a result that was read from its document.
  // Kept only if the matrices cannot be read again from files. The dashboard's maps need them.
  std::optional<Workload> workload{};
};

// Each adds its part of tailors._native, which _native.pyi describes.
void BindWorkloads(py::module_& module);
void BindResults(py::module_& module);
void BindTilers(py::module_& module);
void BindPolicies(py::module_& module);
void BindJobs(py::module_& module);
void BindStudies(py::module_& module);

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_BINDINGS_H_
