#include "tailors/engine/trace_file.h"

#include "tailors/base/files.h"
#include "tailors/base/memory.h"
#include "tailors/dataflow/dataflow.h"
#include "tailors/trace/trace_format.h"

namespace tailors::internal {
namespace {

absl::StatusOr<const CountsFormat*> FormatOfCounts(const std::string& dataflow,
                                                   const TilingTrace& tiles) {
  Settings settings;
  const absl::Status known = settings.Set("dataflow", dataflow);
  if (!known.ok()) return Failure("the trace's settings: ", known.message());
  return &DataflowOf(settings.architecture, tiles);
}

}  // namespace

absl::StatusOr<std::string> EncodeTrace(const Trace& trace) {
  return EncodeTrace(trace, FormatOfCounts);
}

absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes) {
  return DecodeTrace(bytes, memory_bytes, FormatOfCounts);
}

absl::StatusOr<Trace> ReadTrace(const std::string& path) {
  TAILORS_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  absl::StatusOr<Trace> trace = DecodeTrace(bytes, MemoryLimitBytes());
  if (!trace.ok()) return At(path, trace.status());
  return trace;
}

}  // namespace tailors::internal
