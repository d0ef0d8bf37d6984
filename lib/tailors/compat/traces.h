#ifndef TAILORS_COMPAT_TRACES_H_
#define TAILORS_COMPAT_TRACES_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/files.h"
#include "tailors/dataflow/inner/counts.h"

namespace tailors::internal::compat {

// Traces as release 0.1.0 had them: every operand has a Nest, and a flag tells when that stands for
// runs of nonzeros.

struct OperandTrace {
  Nest nest;
  LevelTrace glb;
  LevelTrace pe;
};

struct TilingTrace {
  Tiling tiling;  // Of position-space tiles: the mean extents.
  bool position_space = false;
  std::shared_ptr<const OperandTrace> a;
  std::shared_ptr<const OperandTrace> b;
  Estimate spilled;
  std::optional<inner::Intersections> intersections;
  SharedCounts counts{};  // Today's counts. `intersections` overrides theirs.
};

struct VariantTrace {
  std::string variant;
  Tax tax;
  std::optional<double> chosen_y;
  std::shared_ptr<const TilingTrace> tiles;
  double tiling_seconds = 0;
  std::vector<std::string> chosen_settings{};
};

struct Trace {
  WorkloadFacts workload;
  std::string settings_json;
  std::vector<VariantTrace> variants;
  Count model_version = kModelVersion;
};

struct PositionTiles {
  Nest nest;  // Its row axis counts PE tiles, not rows.
  TileSet pe;
};

absl::StatusOr<PositionTiles> CutByPosition(const Pattern& operand, Count glb_capacity,
                                            Count pe_capacity);
absl::StatusOr<std::shared_ptr<const OperandTrace>> TraceOperand(const Nest& nest,
                                                                 TileSet pe_tiles);

std::string EncodeTrace(const Trace& trace);
absl::StatusOr<Trace> DecodeTrace(absl::string_view bytes, Count memory_bytes);
absl::StatusOr<Trace> ReadTrace(const std::string& path);
absl::Status ExportTraceJson(const Trace& trace, AtomicFile& out);
absl::Status ExportTraceCsv(const Trace& trace, AtomicFile& out);

}  // namespace tailors::internal::compat

#endif  // TAILORS_COMPAT_TRACES_H_
