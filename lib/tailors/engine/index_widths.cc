#include "tailors/engine/index_widths.h"

#include <bit>

#include "absl/strings/str_join.h"
#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

// The bits that tell so many things apart.
Count BitsFor(Count things) {
  return static_cast<Count>(std::bit_width(std::max<Count>(things, 1) - 1));
}

// The bits that an index must have within a PE tile. Coordinates count from the tile's corner, and
// a pointer must reach any of the `fullest` tile's nonzeros. `along` is the tile's extent along a
// fiber, and `across` is its other extent.
Count IndexBitsNeeded(RowStorage format, Count along, Count across, Count fullest) {
  switch (format) {
    case RowStorage::kFibers:
      return BitsFor(std::max({along, across, fullest}));
    case RowStorage::kCsr:
      return BitsFor(std::max(along, fullest));
    case RowStorage::kCoo:
      return BitsFor(std::max(along, across));
    case RowStorage::kBitmap:
    case RowStorage::kDense:
      break;
  }
  return 0;
}

}  // namespace

std::vector<std::string> NarrowIndices(const Architecture& machine, Extents pe,
                                       FullestTiles fullest) {
  const bool gathers = TraitsOf(machine.dataflow).gathers_rows;
  const std::array needed = {
      IndexBitsNeeded(machine.FormatOf(Role::kA), pe.k, pe.m, fullest.pe_a),
      gathers ? IndexBitsNeeded(machine.FormatOf(Role::kB), pe.n, pe.k, fullest.glb_b)
              : IndexBitsNeeded(machine.FormatOf(Role::kB), pe.k, pe.n, fullest.pe_b),
      IndexBitsNeeded(machine.FormatOf(Role::kZ), pe.n, pe.m, 0)};
  std::vector<std::string> narrow;
  for (size_t i = 0; i < needed.size(); ++i) {
    const Count bits = machine.widths.IndexBitsOf(static_cast<Role>(i));
    if (needed[i] > bits)
      narrow.push_back(
          absl::StrCat(std::string(1, "ABZ"[i]), " needs ", needed[i], " bits and has ", bits));
  }
  return narrow;
}

std::vector<std::string> IndexWarnings(const Trace& trace, const Settings& settings) {
  std::vector<std::string> warnings;
  for (const VariantTrace& variant : trace.variants) {
    const TilingTrace& tiles = *variant.tiles;
    const std::vector<std::string> narrow = NarrowIndices(
        settings.With(variant.chosen_settings).value_or(settings).architecture, tiles.tiling.pe,
        {tiles.a->pe.occupancies.max(), tiles.b->pe.occupancies.max(),
         tiles.b->glb.occupancies.max()});
    if (!narrow.empty())
      warnings.push_back(
          absl::StrCat(variant.variant, ": ", kNarrowIndexText, ": ", absl::StrJoin(narrow, ", ")));
  }
  return warnings;
}

}  // namespace tailors::internal
