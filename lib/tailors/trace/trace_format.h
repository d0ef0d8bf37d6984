// The binary trace format, which docs/formats.md sets out. This folder knows no dataflow, so the
// caller supplies the CountsFormat that stores each variant's counts. engine/trace_file.h is that
// caller.
#ifndef TAILORS_TRACE_TRACE_FORMAT_H_
#define TAILORS_TRACE_TRACE_FORMAT_H_

#include "absl/functional/function_ref.h"
#include "tailors/trace/counts_format.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

inline constexpr uint32_t kTraceVersion = 3;

// Finds the format of a variant's counts, from the name of its dataflow and from its tiles.
using FindCountsFormat = absl::FunctionRef<absl::StatusOr<const CountsFormat*>(
    const std::string& dataflow, const TilingTrace& tiles)>;

absl::StatusOr<std::string> EncodeTrace(const Trace& trace, FindCountsFormat find_format);

// Refuses a file that is truncated, altered or of a later format version, and a trace that would
// need more than `memory_bytes`.
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes,
                                  FindCountsFormat find_format);

// The file format stores every operand as a grid of tiles, and this returns that grid. Runs are
// stored as a grid of one slab, with a row for each PE tile. DRT's tiles are stored as a grid with
// a row for each PE tile and a slab for each GLB tile of B.
Nest StoredNest(const OperandTrace& operand);
// Turns a stored grid back into runs. The length of a run at each level is the occupancy of the
// fullest tile there.
OperandTrace AsRuns(OperandTrace stored);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_TRACE_FORMAT_H_
