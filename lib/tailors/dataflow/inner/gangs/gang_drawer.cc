// Draws the gangs of A that are to be measured: the first of the two stages in gang_sampler.cc.
//
// If A has at most 2²⁰ PE tiles, all gangs are listed and drawn by size. Otherwise A's rows are cut
// into batches, the batches are drawn by size, and gangs are drawn within those. A gang's weight is
// then the product of the weights of the two draws.
#include "tailors/dataflow/inner/gangs/gang_drawer.h"

#include <bit>

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/tiling/locator.h"

namespace tailors::internal::inner {
namespace {

constexpr Count kMostTilesAtOnce = Count{1}
                                   << 20;  // With more PE tiles, gangs are listed in batches.
constexpr Count kLeastTilesInABatch = Count{1} << 14;
constexpr Count kLargestSmallTile = Count{1}
                                    << 14;  // A PE tile's area: its rows times its width in K.

// Sorts the gangs by their fullest tile, to within an eighth, and keeps their order otherwise. The
// fullest tile tends to hold up its gang, so draws at even intervals then cover quick and slow
// gangs alike.
std::vector<Gang> ByFullestTile(const std::vector<Gang>& gangs) {
  constexpr size_t kClasses = size_t{8} * 33;
  const auto class_of = [](const Gang& gang) {
    const Count shift = std::max(static_cast<Count>(std::bit_width(gang.fullest)), Count{4}) - 4;
    return 8 * shift + (gang.fullest >> shift);
  };
  std::vector<Gang> sorted;
  CountingSort(gangs, kClasses, class_of, sorted);
  return sorted;
}

}  // namespace

GangDrawer::GangDrawer(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind)
    : counter_(counter), trace_(trace), kind_(kind) {
  // Where most pairs have hardly any steps, their round trips are most of the time.
  constexpr double kFewStepsInAPair = 500;
  constexpr double kLeastEmphasis = 0.25;
  const auto pairs = static_cast<double>(SumOfProducts(trace.a->glb, trace.b->glb, &Slab::tiles));
  if (!kind.skip_ahead) {
    total_size_.emphasis =
        std::clamp(Ratio(counter.multiplies(), kFewStepsInAPair * pairs), kLeastEmphasis, 1.0);
  }
  if (trace.a->pe.tile_count() <= kMostTilesAtOnce) {
    gangs_ = ByFullestTile(GangsOf({0, kMaxIndex}));
    for (const Gang& gang : gangs_) total_size_ += SizeOf(gang);
    return;
  }
  const std::vector<Span> batches =
      BatchesOfRows(*trace.a, std::max(kLeastTilesInABatch, 2 * Count{trace.a->slabs.tiles()}));
  const std::vector<PairSize> sizes =
      GangsAreSmallTiles() ? GuessSizes(batches) : SumSizes(batches);
  for (size_t i = 0; i < batches.size(); ++i) {
    if (sizes[i].pairs == 0) continue;
    batches_.push_back(batches[i]);
    shares_.push_back(sizes[i].ShareOf(total_size_));
  }
}

std::vector<DrawnGang> GangDrawer::Draw(double draws, uint64_t seed) const {
  Random random(seed);
  if (batches_.empty()) return DrawAmong(gangs_, draws, {}, random);
  const std::vector<Drawn> drawn = DrawBySize(shares_, ChanceForDraws(shares_, draws), random);
  const uint64_t batch_seed = random.Next();
  std::vector<std::vector<DrawnGang>> by_batch(drawn.size());
  ParallelFor(drawn.size(), [&](size_t i) {
    const auto [batch, weight] = drawn[i];
    by_batch[i] = DrawAmong(GangsOf(batches_[batch]), DrawsWithin(draws, shares_[batch], weight),
                            drawn[i], Random(batch_seed, i));
  });
  std::vector<DrawnGang> gangs;
  for (const std::vector<DrawnGang>& some : by_batch)
    gangs.insert(gangs.end(), some.begin(), some.end());
  return gangs;
}

// The size of each batch, found by listing its gangs. It also sets `total_size_`.
std::vector<PairSize> GangDrawer::SumSizes(std::span<const Span> batches) {
  std::vector<PairSize> sizes(batches.size());
  JobStage stage("listing gangs", batches.size());
  ParallelFor(batches.size(), [&](size_t i) {
    PairSize sum;
    for (const Gang& gang : GangsOf(batches[i])) sum += SizeOf(gang);
    sizes[i] = sum;
    stage.Advance();
  });
  for (const PairSize& size : sizes) total_size_ += size;
  return sizes;
}

// Like SumSizes(), but lists no gangs. The total follows from the slabs' sums. It is divided among
// the batches by their multiplies, nonzeros and tiles. That only sets their chances, and so need
// not be exact.
std::vector<PairSize> GangDrawer::GuessSizes(std::span<const Span> batches) {
  const OperandTrace& a = *trace_.a;
  const OperandTrace& b = *trace_.b;
  total_size_.steps = static_cast<double>(
      SumOfProducts(a.pe, b.pe, kind_.skip_ahead ? &Slab::row_groups : &Slab::nonzeros));
  total_size_.pairs = static_cast<double>(SumOfProducts(a.glb, b.glb, &Slab::tiles));
  for (size_t k1 = 0; k1 < a.glb.slabs.size(); ++k1) {
    const Slab& slab = a.glb.slabs[k1];
    total_size_.nonzeros += static_cast<double>(Wide{slab.nonzeros} * b.glb.slabs[k1].tiles +
                                                Wide{slab.tiles} * b.glb.slabs[k1].nonzeros);
  }
  const Pattern& matrix = counter_.workload().a();
  const TileLocator a_tiles(matrix, a.cut);
  const bool by_multiplies = !kind_.skip_ahead && !counter_.workload().b().dense();
  const Count* const before =
      by_multiplies ? counter_.Sampler().multiplies_before().data() : matrix.offsets();
  const auto share = [](const Count* offsets, Span part, Index all) {
    return Ratio(offsets[part.end] - offsets[part.begin], offsets[all]);
  };
  std::vector<PairSize> sizes;
  sizes.reserve(batches.size());
  for (const Span batch : batches) {
    const Span rows = a_tiles.RowsOf(batch);
    sizes.push_back({total_size_.steps * share(before, rows, matrix.rows()), 0,
                     total_size_.nonzeros * share(matrix.offsets(), rows, matrix.rows()),
                     total_size_.pairs * share(a.pe.tiles.grid.offsets(), batch, a.rows.tiles())});
  }
  return sizes;
}

// Whether each gang is a whole GLB tile, with PE tiles so small that their tails hardly matter.
bool GangDrawer::GangsAreSmallTiles() const {
  const Nest* const nest = std::get_if<Nest>(&trace_.a->cut);
  return nest != nullptr && kind_.strips && nest->rows.per_outer() <= kind_.band_rows &&
         Count{nest->rows.inner()} * nest->k.inner() <= kLargestSmallTile;
}

std::vector<DrawnGang> GangDrawer::DrawAmong(std::span<const Gang> gangs, double draws, Drawn batch,
                                             Random random) const {
  std::vector<double> shares;
  shares.reserve(gangs.size());
  for (const Gang& gang : gangs) shares.push_back(SizeOf(gang).ShareOf(total_size_));
  std::vector<DrawnGang> drawn;
  for (const Drawn each : DrawBySize(shares, ChanceForDraws(shares, draws), random))
    drawn.push_back(
        {gangs[each.item], batch.weight * each.weight, 1 + (Count{batch.item} << 32) + each.item});
  return drawn;
}

double GangDrawer::DrawsWithin(double draws, double share, double weight) const {
  return draws >= total_size_.pairs
             ? total_size_.pairs
             : std::max(1.0, draws * weight * share / total_size_.ShareOf(total_size_));
}

// The gangs in these rows of tiles that meet any tile of B.
std::vector<Gang> GangDrawer::GangsOf(Span rows) const {
  std::vector<Gang> gangs = ListGangs(counter_.workload(), trace_, kind_, rows);
  std::erase_if(gangs, [&](const Gang& gang) { return trace_.b->glb.slabs[gang.k1].tiles == 0; });
  return gangs;
}

PairSize GangDrawer::SizeOf(const Gang& gang) const {
  const Slab& b = trace_.b->glb.slabs[gang.k1];
  const auto pairs = static_cast<double>(b.tiles);
  return {gang.likely_steps, gang.likely_tails,
          static_cast<double>(gang.nonzeros) * pairs + static_cast<double>(b.nonzeros), pairs};
}

}  // namespace tailors::internal::inner
