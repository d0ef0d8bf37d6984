#ifndef TAILORS_APPS_PYTHON_NATIVE_CONVERT_H_
#define TAILORS_APPS_PYTHON_NATIVE_CONVERT_H_

#include <span>
#include <string>

#include "pybind11/pybind11.h"
#include "pybind11/stl.h"
#include "tailors/base/json.h"
#include "tailors/base/status.h"

// Converts the library's values and errors to Python's. Everything here needs the GIL. Arrays are
// passed as plain buffers, so that the module works with any version of NumPy.
namespace tailors::internal::python {

namespace py = pybind11;

// Raises OSError, MemoryError or ValueError, with the message that the program would print.
[[noreturn]] void Raise(const absl::Status& status);

inline void OrRaise(const absl::Status& status) {
  if (!status.ok()) Raise(status);
}

template <typename T>
T OrRaise(absl::StatusOr<T> value) {
  if (!value.ok()) Raise(value.status());
  return *std::move(value);
}

// Bytes that are not UTF-8 become U+FFFD, as in the program's JSON.
py::str ToPython(const std::string& text);

// What json.loads() makes of the program's JSON.
py::object ToPython(const Json& value);

// A copy, for numpy.frombuffer().
template <typename T>
py::bytearray BytesOf(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_CONVERT_H_
