// The binary trace format, which docs/formats.md sets out. This folder knows no dataflow, so the
// caller says who stores each variant's counts. engine/trace_file.h does that.
#ifndef TAILORS_TRACE_TRACE_FORMAT_H_
#define TAILORS_TRACE_TRACE_FORMAT_H_

#include "absl/functional/function_ref.h"
#include "tailors/trace/counts_format.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

inline constexpr uint32_t kTraceVersion = 2;

// Finds the format of a variant's counts, from the name of its dataflow and from its tiles.
using FindCountsFormat = absl::FunctionRef<absl::StatusOr<const CountsFormat*>(
    const std::string& dataflow, const TilingTrace& tiles)>;

absl::StatusOr<std::string> EncodeTrace(const Trace& trace, FindCountsFormat find_format);

// Refuses bytes that are cut, altered or from a later version, and a trace that would need more
// than `memory_bytes`.
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes,
                                  FindCountsFormat find_format);

// The format has a grid for every operand. Runs are stored as one whose rows count PE tiles, and
// get their lengths back from their fullest tiles. Grown tiles are stored as one of their rows and
// slabs.
Nest StoredNest(const OperandTrace& operand);
OperandTrace AsRuns(OperandTrace stored);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_FORMAT_H_
