#include "tailors/variants/guided_moves.h"

#include <array>

namespace tailors::internal {
namespace {

constexpr std::array<Move, 18> kMoves = {{
    {.glb = {.n = 1}},
    {.glb = {.k = 1}},
    {.glb = {.m = 1}},
    {.pe = {.m = 1, .n = 1}},
    {.pe = {.k = 1}},
    {.pe = {.m = 1}},
    {.pe = {.n = 1}},
    {.pe = {.m = 1, .k = 1, .n = 1}},
    {.glb = {.m = 1, .n = 1}},
    {.glb = {.m = -1, .k = 1, .n = -1}},
    {.glb = {.k = 1}, .pe = {.k = 1}},
    {.glb = {.n = 1}, .pe = {.n = 1}},
    {.pe = {.m = -1, .k = 1, .n = -1}},
    {.glb = {.m = -1, .k = 1, .n = -1}, .pe = {.m = -1, .k = 1, .n = -1}},
    {.glb = {.m = 1}, .pe = {.m = 1}},
    {.pe = {.m = -1, .k = 1}},
    {.glb = {.k = 1}, .pe = {.m = -1, .k = 1}},
    {.pe = {.k = 1, .n = 1}},
}};

// Roughly extent × factor, rounded so that it cuts `whole` into equal parts. If that would leave
// the number of parts as it is, the number changes by one, so that the move has an effect.
Index Scaled(Index extent, double factor, Index whole) {
  const auto now = static_cast<double>(CeilDiv(whole, extent));
  double parts = std::round(Ratio(whole, extent) / factor);
  if (parts == now) parts += factor > 1 ? -1 : 1;
  const auto even = static_cast<Index>(CeilDiv(whole, static_cast<Count>(std::max(1.0, parts))));
  return std::max<Index>(1, even == extent && factor > 1 ? extent + 1 : even);
}

Index Stretched(Index extent, double factor) {
  return static_cast<Index>(std::clamp(extent * factor, 1.0, double{kMaxIndex}));
}

Extents MovedWithin(Extents from, Directions directions, double factor, Extents enclosing) {
  const auto moved = [&](Index extent, int direction, Index bound) {
    if (direction == 0) return extent;
    bound = std::max<Index>(1, bound);
    return Scaled(std::min(extent, bound), std::pow(factor, direction), bound);
  };
  return {moved(from.m, directions.m, enclosing.m), moved(from.k, directions.k, enclosing.k),
          moved(from.n, directions.n, enclosing.n)};
}

// The extent that cuts `whole` into so many parts.
Index PartOf(Index whole, Count parts) {
  return static_cast<Index>(CeilDiv(whole, std::max<Count>(parts, 1)));
}

}  // namespace

std::span<const Move> Moves() { return kMoves; }

Tiling Moved(const Tiling& from, const Move& move, double factor, Extents whole) {
  const Extents glb = MovedWithin(from.glb, move.glb, factor, whole);
  return Tiling{glb, MovedWithin(from.pe, move.pe, factor, glb)}.ClippedTo(whole);
}

std::vector<Tiling> SlabStarts(const Workload& workload, const Capacities& capacities) {
  const Extents whole{workload.m(), workload.k(), workload.n()};
  const Count a_nonzeros = workload.a().nonzeros();
  const Count b_nonzeros = workload.b().nonzeros();
  const Count b_tiles = std::min<Count>(CeilDiv(b_nonzeros, capacities.glb_b), kMaxIndex / 8);
  std::vector<Tiling> starts;
  for (Count slabs = 1; slabs < 8 * b_tiles;
       slabs = slabs < b_tiles ? std::min(4 * slabs, b_tiles) : 2 * slabs) {
    const Index k = PartOf(whole.k, slabs);
    const Extents filling_glb{PartOf(whole.m, CeilDiv(a_nonzeros, capacities.glb_a * slabs)), k,
                              PartOf(whole.n, CeilDiv(b_tiles, slabs))};
    const Extents filling_pe{PartOf(whole.m, CeilDiv(a_nonzeros, capacities.pe_a * slabs)), k,
                             PartOf(whole.n, CeilDiv(b_nonzeros, capacities.pe_b * slabs))};
    // Two alternatives to tiles that fill their buffers. Smaller PE tiles have smaller blocks,
    // which spill less. GLB tiles that span M and N may overbook, but leave little of the buffer
    // empty.
    const Extents small{PartOf(filling_pe.m, 16), k, PartOf(filling_pe.n, 16)};
    const Extents slab{whole.m, k, whole.n};
    for (const Tiling& start :
         {Tiling{slab, filling_pe}, Tiling{filling_glb, filling_pe}, Tiling{filling_glb, small},
          Tiling{slab, {filling_pe.m, k, whole.n}}}) {
      starts.push_back(start.ClippedTo(whole));
    }
  }
  return starts;
}

std::vector<Tiling> LatticeStarts(const Tiling& centre, Extents whole) {
  std::vector<Tiling> starts;
  for (const double glb_k_factor : {1.0, 0.5, 2.0, 0.125}) {
    const Extents glb{centre.glb.m, Stretched(centre.glb.k, glb_k_factor), centre.glb.n};
    for (const double pe_k_share : {1.0, 0.25, 0.06, 0.015}) {
      const Index k = Stretched(std::min(glb.k, whole.k), pe_k_share);
      for (const double pe_m_factor : {1.0, 6.0, 0.25, 2.0}) {
        const Index m = Stretched(centre.pe.m, pe_m_factor);
        for (const Index n : {m, glb.n, k})
          starts.push_back(Tiling{glb, {m, k, n}}.ClippedTo(whole));
      }
    }
  }
  return starts;
}

}  // namespace tailors::internal
