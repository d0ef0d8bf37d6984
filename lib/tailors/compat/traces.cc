#include "tailors/compat/traces.h"

#include "tailors/compat/convert.h"
#include "tailors/engine/trace_file.h"
#include "tailors/report/documents/trace_export.h"
#include "tailors/tiling/runs.h"

namespace tailors::internal::compat {

absl::StatusOr<PositionTiles> CutByPosition(const Pattern& operand, Count glb_capacity,
                                            Count pe_capacity) {
  TAILORS_ASSIGN_OR_RETURN(CutOperand runs, CutIntoRuns(operand, {glb_capacity, pe_capacity}));
  const auto per_glb_tile = static_cast<Index>(CeilDiv(glb_capacity, pe_capacity));
  return PositionTiles{Nest({runs.rows.tiles(), 1}, {per_glb_tile, 1}, {1, 1}), std::move(runs.pe)};
}

absl::StatusOr<std::shared_ptr<const OperandTrace>> TraceOperand(const Nest& nest,
                                                                 TileSet pe_tiles) {
  return Released(internal::TraceOperand(CutOperand::OnGrid(nest, std::move(pe_tiles))));
}

std::string EncodeTrace(const Trace& trace) { return internal::EncodeTrace(Today(trace)).value(); }

absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes) {
  return Released(internal::DecodeTrace(bytes, memory_bytes));
}

absl::StatusOr<Trace> ReadTrace(const std::string& path) {
  return Released(internal::ReadTrace(path));
}

absl::Status ExportTraceJson(const Trace& trace, AtomicFile& out) {
  return internal::ExportTraceJson(Today(trace), out);
}

absl::Status ExportTraceCsv(const Trace& trace, AtomicFile& out) {
  return internal::ExportTraceCsv(Today(trace), out);
}

}  // namespace tailors::internal::compat
