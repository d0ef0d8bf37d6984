#ifndef TAILORS_COMPAT_OR_THROW_H_
#define TAILORS_COMPAT_OR_THROW_H_

#include <stdexcept>
#include <string>
#include <utility>

#include "tailors/base/status.h"

namespace tailors::internal::compat {

// For a released function that has no other way to fail.
template <typename T>
T OrThrow(absl::StatusOr<T> value) {
  if (!value.ok()) throw std::invalid_argument(std::string(value.status().message()));
  return *std::move(value);
}

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_OR_THROW_H_
