#ifndef TAILORS_COMPAT_CONVERT_H_
#define TAILORS_COMPAT_CONVERT_H_

#include <memory>

#include "tailors/compat/traces.h"

namespace tailors::internal::compat {

// Converts between today's traces and those of release 0.1.0. Released() copies the tiles. Today()
// reuses the original of an operand that Released() made, and copies any other.

std::shared_ptr<const OperandTrace> Released(const SharedOperand& operand);
TilingTrace Released(const internal::TilingTrace& trace);
VariantTrace Released(const internal::VariantTrace& variant);
Trace Released(const internal::Trace& trace);

internal::OperandTrace Today(const OperandTrace& operand);
internal::TilingTrace Today(const TilingTrace& trace);
internal::Trace Today(const Trace& trace);

template <typename T>
auto Released(const absl::StatusOr<T>& value) -> absl::StatusOr<decltype(Released(*value))> {
  if (!value.ok()) return value.status();
  return Released(*value);
}

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_CONVERT_H_
