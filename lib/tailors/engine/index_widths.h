// Whether the indices are wide enough for the tiles.
#ifndef TAILORS_ENGINE_INDEX_WIDTHS_H_
#define TAILORS_ENGINE_INDEX_WIDTHS_H_

#include <string>
#include <vector>

#include "tailors/config/settings.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

inline constexpr const char* kNarrowIndexText =
    "index_bits is too small to address this variant's tiles, so the bytes reported are too low";

// The occupancies of the fullest tiles.
struct FullestTiles {
  Count pe_a = 0;
  Count pe_b = 0;
  Count glb_b = 0;
};

// A phrase such as "A needs 9 bits and has 8" for each of A, B and Z whose indices are too narrow
// for PE tiles of the extents `pe`.
std::vector<std::string> NarrowIndices(const Architecture& machine, Extents pe,
                                       FullestTiles fullest);

// A warning for each variant of the trace whose indices are too narrow. `settings` are the trace's.
std::vector<std::string> IndexWarnings(const Trace& trace, const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_INDEX_WIDTHS_H_
