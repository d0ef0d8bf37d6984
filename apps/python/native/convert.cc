#include "apps/python/native/convert.h"

#include <cmath>

#include "nlohmann/json.hpp"
#include "tailors/base/files.h"

namespace tailors::internal::python {

void Raise(const absl::Status& status) {
  const py::str message = ToPython(std::string(status.message()));
  if (const int number = ErrnoOf(status); number != 0) {
    // OSError makes itself the subclass for that number, such as FileNotFoundError.
    PyErr_SetObject(PyExc_OSError, py::make_tuple(number, message).ptr());
  } else {
    PyErr_SetObject(absl::IsResourceExhausted(status) ? PyExc_MemoryError : PyExc_ValueError,
                    message.ptr());
  }
  throw py::error_already_set();
}

py::str ToPython(const std::string& text) {
  PyObject* const decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::object ToPython(const Json& value) {
  if (value.is_object()) {
    py::dict object;
    for (const auto& [key, item] : value.get_ref<const Json::object_t&>())
      object[ToPython(key)] = ToPython(item);
    return object;
  }
  if (value.is_array()) {
    py::list list;
    for (const Json& item : value) list.append(ToPython(item));
    return list;
  }
  if (value.is_string()) return ToPython(value.get_ref<const std::string&>());
  if (value.is_boolean()) return py::bool_(value.get<bool>());
  if (value.is_number_unsigned()) return py::int_(value.get<uint64_t>());
  if (value.is_number_integer()) return py::int_(value.get<int64_t>());
  if (value.is_number() && std::isfinite(value.get<double>()))
    return py::float_(value.get<double>());
  return py::none();
}

}  // namespace tailors::internal::python
