#ifndef TAILORS_COMPAT_BYTES_H_
#define TAILORS_COMPAT_BYTES_H_

#include "tailors/config/storage.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::compat {

// Release 0.1.0 had one way to store a matrix, which is today's default.

inline constexpr Count kNonzeroBytes = OperandStorage().nonzero_bits() / 8;
inline constexpr Count kFiberBytes = 2 * OperandStorage().index_bits / 8;
inline constexpr Count kOutputBytes = OutputStorage().output_bits() / 8;
inline constexpr Count kSpillBytes = 2 * kOutputBytes;

inline double OperandBytes(Count nonzeros, Count fibers) {
  return OperandStorage().Of(nonzeros, fibers);
}

inline double CompulsoryOperandBytes(const WorkloadFacts& workload) {
  return OperandBytes(workload.effectual_nonzeros, workload.effectual_rows);
}

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_BYTES_H_
