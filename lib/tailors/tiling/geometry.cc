#include "tailors/tiling/geometry.h"

#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"

namespace tailors::internal {
namespace {

Index Clip(Wide extent, Index bound) {
  return static_cast<Index>(std::max<Wide>(1, std::min<Wide>(extent, bound)));
}

Extents Clip(Extents extents, Extents bound) {
  return {Clip(extents.m, bound.m), Clip(extents.k, bound.k), Clip(extents.n, bound.n)};
}

}  // namespace

Tiling Tiling::ClippedTo(Extents whole) const {
  const Extents outer = Clip(glb, whole);
  return {outer, Clip(pe, outer)};
}

absl::StatusOr<Tiling> ParseTiling(absl::string_view text) {
  std::vector<Extents> levels;
  for (const absl::string_view level : absl::StrSplit(text, ':')) {
    std::vector<Index> extents;
    for (const absl::string_view word : absl::StrSplit(level, ',')) {
      Count extent = 0;
      if (!absl::SimpleAtoi(word, &extent) || extent == 0) {
        return WrongCall("the tile extent ", Quoted(word), " is not a whole number of 1 or more");
      }
      extents.push_back(Clip(extent, kMaxIndex));
    }
    if (extents.size() != 3) break;
    levels.push_back({extents[0], extents[1], extents[2]});
  }
  if (levels.size() != 2 || std::count(text.begin(), text.end(), ':') != 1) {
    return WrongCall(Quoted(text), " is not of the form M1,K1,N1:M0,K0,N0");
  }
  return Tiling{levels[0], levels[1]};
}

std::string FormatTiling(const Tiling& tiling) {
  return absl::StrCat(tiling.glb.m, ",", tiling.glb.k, ",", tiling.glb.n, ":", tiling.pe.m, ",",
                      tiling.pe.k, ",", tiling.pe.n);
}

Shape ShapeOf(Wide size, ShapeRule rule, Shape bound) {
  const Wide k =
      rule == ShapeRule::kKFirst ? size : std::max<Wide>(FloorSqrt(size), size / bound.rows);
  return ShapeAtK(size, Clip(k, bound.k), bound);
}

Shape ShapeAtK(Wide size, Index k, Shape bound) { return {Clip(size / k, bound.rows), k}; }

}  // namespace tailors::internal
