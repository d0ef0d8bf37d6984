// Trace files: the format of trace/trace_format.h, with each variant's counts stored by its
// dataflow.
#ifndef TAILORS_ENGINE_TRACE_FILE_H_
#define TAILORS_ENGINE_TRACE_FILE_H_

#include <string>

#include "tailors/trace/trace.h"

namespace tailors::internal {

// Fails if the trace's settings name a dataflow that is not registered.
absl::StatusOr<std::string> EncodeTrace(const Trace& trace);

// Refuses bytes that are cut, altered or from a later version, and a trace that would need more
// than `memory_bytes`.
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes);

absl::StatusOr<Trace> ReadTrace(const std::string& path);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_TRACE_FILE_H_
