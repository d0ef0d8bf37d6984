#ifndef TAILORS_TRACE_TRACE_FILE_H_
#define TAILORS_TRACE_TRACE_FILE_H_

#include <string>

#include "tailors/trace/trace.h"

// The binary trace format, which docs/formats.md sets out.
namespace tailors::internal {

inline constexpr uint32_t kTraceVersion = 1;

std::string EncodeTrace(const Trace& trace);

// Refuses bytes that are cut, altered or from a later version, and a trace that would need more
// than `memory_bytes`.
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes);

absl::StatusOr<Trace> ReadTrace(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_FILE_H_
