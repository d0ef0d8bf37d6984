// Draws tiles of B for a gang: the second of the two stages in gang_sampler.cc.
//
// The tiles' shares are laid end to end, and a tile is drawn wherever one of some evenly spaced
// points falls. A slab may have 10⁵ tiles, of which a gang needs one or two. So the shares are
// never listed: each point is found by a binary search of their running sum.
#include "tailors/dataflow/inner/gangs/slab_of_b.h"

#include <algorithm>
#include <cmath>

#include "tailors/dataflow/inner/gangs/tile_finder.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {

SlabOfB::SlabOfB(const Workload& workload, const OperandTrace& b, const Pattern& by_slab, Index k1,
                 bool by_fibers) {
  const auto add = [&](Index n1, Load load) {
    const Sums before = sums_.back();
    const auto squared = static_cast<double>(Count{load.occupancy} * load.occupancy);
    sums_.back().n1 = n1;
    sums_.push_back({.nonzeros = before.nonzeros + load.occupancy,
                     .steps = before.steps + (by_fibers ? std::max(1U, load.fibers) : 1),
                     .fullness = before.fullness + squared * squared});
  };
  if (b.has_glb_tiles()) {
    const TileFinder finder(workload.b(), b);
    for (const Index n1 : by_slab.Row(k1)) add(n1, finder.GlbTileAt(n1, k1).load);
    return;
  }
  const Nest& nest = std::get<Nest>(b.cut);
  const Span k = nest.k.Outer().SpanOf(k1);
  SlabSums<uint32_t> by_row(nest.rows.outer_tiles());
  by_row.Add([&](auto count) {
    for (const Index n : workload.b_by_k().Rows(k.begin, k.end)) count(nest.rows.OuterOf(n), 1);
  });
  by_row.Drain([&](Index n1, uint32_t occupancy) { add(n1, {occupancy, 0}); });
}

std::vector<SlabOfB::DrawnTile> SlabOfB::Draw(const Gang& gang,
                                              std::vector<LikelyMultiplies> likely,
                                              const PairSize& all, double draws,
                                              double start) const {
  std::ranges::sort(likely, {}, &LikelyMultiplies::n1);
  likely.push_back({kMaxIndex, 0});
  // Each entry of `likely` becomes the sum of those before it.
  double multiplies = 0;
  for (LikelyMultiplies& each : likely)
    each.multiplies = std::exchange(multiplies, multiplies + each.multiplies);
  const double steps_per_unit = gang.likely_steps / (sums_.back().steps + multiplies);
  const auto size_before = [&](const Sums& sums) {
    const auto before = static_cast<double>(&sums - sums_.data());
    const auto later = std::ranges::lower_bound(likely, sums.n1, {}, &LikelyMultiplies::n1);
    return PairSize{(sums.steps + later->multiplies) * steps_per_unit,
                    gang.likely_tails * Ratio(before, tiles()),
                    static_cast<double>(gang.nonzeros) * before + sums.nonzeros, before}
        .ShareOf(all);
  };
  // A tile that is much fuller than the rest may be overbooked, and slow with any gang. So a part
  // of the chance is kept for such tiles.
  constexpr double kForFullTiles = 0.15;
  const double whole = size_before(sums_.back());
  const auto share_before = [&](const Sums& sums) {
    return std::lerp(size_before(sums), whole * sums.fullness / sums_.back().fullness,
                     kForFullTiles);
  };

  // With a spacing of 0, every tile is drawn.
  const double spacing = draws < static_cast<double>(tiles()) ? whole / draws : 0;
  std::vector<DrawnTile> drawn;
  auto end = sums_.begin();
  for (double point = start * spacing; point < whole && end + 1 < sums_.end();) {
    end = std::ranges::upper_bound(end + 1, sums_.end() - 1, point, {}, share_before);
    const double after = share_before(*end);
    const double share = after - share_before(end[-1]);
    drawn.push_back({end[-1].n1, std::max(1.0, Ratio(spacing, share)), share});
    if (spacing > 0) point += spacing * std::max(1.0, std::ceil((after - point) / spacing));
  }
  return drawn;
}

}  // namespace tailors::internal::inner
