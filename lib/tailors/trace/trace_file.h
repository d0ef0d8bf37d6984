#ifndef TAILORS_TRACE_TRACE_FILE_H_
#define TAILORS_TRACE_TRACE_FILE_H_

#include <string>

#include "tailors/trace/trace.h"

// The binary trace format, which docs/formats.md sets out.
namespace tailors::internal {

inline constexpr uint32_t kTraceVersion = 2;

std::string EncodeTrace(const Trace& trace);

// Refuses bytes that are cut, altered or from a later version, and a trace that would need more
// than `memory_bytes`.
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes);

absl::StatusOr<Trace> ReadTrace(const std::string& path);

// The format has a grid for every operand. Runs are stored as one whose rows count PE tiles, and
// get their lengths back from their fullest tiles. Grown tiles are stored as one of their rows and
// slabs.
Nest StoredNest(const OperandTrace& operand);
OperandTrace AsRuns(OperandTrace stored);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_FILE_H_
