// Draws and measures a sample of a run's gangs, from which its time is estimated.
//
// There may be 10⁹ pairs of a gang of A and a GLB tile of B, so they are drawn in two stages: first
// gangs of A (gang_drawer.h), and then, for each, some of the tiles of B that it meets. In both
// stages the chance has four equal parts: one follows the steps, one the very full tiles, one the
// nonzeros, and one is the same for all pairs. Each drawn pair is measured (gang_meter.h), and
// weighted by 1 / its chance.
#include "tailors/dataflow/inner/gangs/gang_sampler.h"

#include <numeric>

#include "tailors/base/memo.h"
#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/inner/gangs/gang_drawer.h"
#include "tailors/dataflow/inner/gangs/gang_meter.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/matrix/compress.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {
namespace {

constexpr auto kUsualBlocks = static_cast<double>(SampleBudget().blocks);
constexpr double kFewestDraws = 8;
constexpr double kUsualBandRows = 64;
// The gangs get this many times fewer row pairs than DrawsFor() allows, but are not cut below
// kFewRowPairs. Each block has a minimum of draws anyway, and more than that gain little.
constexpr double kLessForGangs = 10;
constexpr double kFewRowPairs = 1e6;

// Sample sizes at the default budget, which grow in proportion to the budget. See GangEffort.
constexpr double kLeastGangs = 32;
constexpr double kMostGangs = 96;
constexpr double kNonzerosPerHolding = 384;
constexpr double kNonzerosPerColumn = 2;  // For each column that a holding meets in any tile of B.
constexpr double kMultipliesPerNonzero = 24;
constexpr double kLeastRows = 12;
constexpr double kMostRows = 64;
constexpr double kRowsInAll = 512;

class GangSampler {
 public:
  GangSampler(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
              const SampleBudget& budget)
      : counter_(counter),
        trace_(trace),
        kind_(kind),
        budget_(budget),
        walks_row_pairs_(GangMeter::WalksRowPairs(counter.workload(), kind)),
        a_(counter.workload().a(), trace.a->cut),
        b_(counter.workload().b(), trace.b->cut),
        a_tiles_(counter.workload().a(), *trace.a),
        b_tiles_(counter.workload().b(), *trace.b),
        b_by_slab_(Transpose(trace.b->glb.tiles.grid)),
        gangs_(counter, trace, kind) {}

  GangSample Run() {
    GangSample sample{kind_, static_cast<Count>(gangs_.total_size().pairs), {}};
    if (sample.gangs == 0) return sample;
    Plan();
    const std::vector<DrawnGang> drawn = gangs_.Draw(draws_, budget_.seed);
    std::vector<std::vector<GangWork>> measured(drawn.size());
    ParallelFor(drawn.size(), [&](size_t i) { measured[i] = MeasurePairs(drawn[i]); });
    for (std::vector<GangWork>& pairs : measured)
      std::ranges::move(pairs, std::back_inserter(sample.drawn));
    return sample;
  }

 private:
  struct TileOfB {
    Index n1 = 0;
    Load load;
  };

  // Sets how many pairs to draw, and how closely to measure each. Skip-ahead is slow to count
  // anyway, so its sample is up to 8 times larger, if the budget has enough row pairs for that many
  // blocks.
  void Plan() {
    const double row_pair_draws = static_cast<double>(DrawsFor(budget_.row_pairs));
    scale_ = static_cast<double>(budget_.blocks) / kUsualBlocks;
    if (walks_row_pairs_) scale_ *= std::clamp(row_pair_draws / 16 / kUsualBlocks, 1.0, 8.0);
    scale_ = std::min(scale_, kLargestScheduleBudget / kUsualBlocks);
    const auto blocks = static_cast<double>(
        kind_.strips ? SumOfProducts(trace_.a->glb, trace_.b->glb, &Slab::row_groups)
                     : SumOfProducts(trace_.a->pe, trace_.b->pe, &Slab::tiles));
    // More gangs are drawn if bands are small, since small gangs vary more and cost less to
    // measure. More are also drawn without strips, since the outputs then need not be estimated.
    const double most = kMostGangs * (kind_.strips ? 1 : 3) *
                        std::sqrt(std::max(1.0, Ratio(kUsualBandRows, kind_.band_rows)));
    const double wanted =
        scale_ * std::clamp(Ratio(kUsualBlocks * gangs_.total_size().pairs, blocks, most),
                            kLeastGangs, most);
    draws_ = std::min(gangs_.total_size().pairs, std::max(wanted, kFewestDraws));
    effort_.nonzeros_per_holding = scale_ * kNonzerosPerHolding;
    effort_.nonzeros_per_column = scale_ * kNonzerosPerColumn;
    effort_.multiplies_per_nonzero = std::max(1.0, scale_ * kMultipliesPerNonzero);
    effort_.rows = std::max(1.0, scale_ * std::clamp(kRowsInAll / draws_, kLeastRows, kMostRows));
    effort_.blocks = static_cast<Count>(scale_ * kUsualBlocks / 2 / draws_);
    if (RowPairs(trace_.a->pe, trace_.b->pe) > budget_.row_pairs)
      effort_.row_pairs =
          std::max(row_pair_draws / kLessForGangs, std::min(row_pair_draws, kFewRowPairs)) / draws_;
    // Build B's bitmaps before any meter needs them. Building them is parallel work, which a thread
    // must not start while it is using its own GangMeter.
    if (kind_.strips && !counter_.workload().b().dense()) counter_.Words();
  }

  // Samples the nonzeros of each holding, for counting multiplies.
  void KeepForEachHolding(const Gang& gang, Random& random, std::span<GangTile> tiles) const {
    const RowSizes& sizes = counter_.Sizes();
    const auto keep = [&](std::span<GangTile> holding) {
      const Count columns = kind_.strips ? trace_.b->glb.slabs[gang.k1].row_groups
                                         : trace_.b->pe.slabs[holding[0].slab].tiles;
      KeepNonzeros(sizes, effort_.NonzerosFor(columns), random, holding);
    };
    if (kind_.strips) return ForEachTileRow(tiles, keep);
    for (size_t i = 0; i < tiles.size(); ++i) keep(tiles.subspan(i, 1));
  }

  // The GLB tiles of B in one GLB slab. If the trace lacks them, they are counted from the matrix.
  // Their `fibers` are then left at 0, since only skip-ahead uses them.
  std::vector<TileOfB> TilesOfSlab(Index k1) const {
    std::vector<TileOfB> tiles;
    if (trace_.b->has_glb_tiles()) {
      for (const Index n1 : b_by_slab_.Row(k1))
        tiles.push_back({n1, b_tiles_.GlbTileAt(n1, k1).load});
      return tiles;
    }
    const Nest& nest = std::get<Nest>(trace_.b->cut);
    const Span k = nest.k.Outer().SpanOf(k1);
    SlabSums<uint32_t> by_row(nest.rows.outer_tiles());
    by_row.Add([&](auto add) {
      for (const Index n : counter_.workload().b_by_k().Rows(k.begin, k.end))
        add(nest.rows.OuterOf(n), 1);
    });
    by_row.Drain([&](Index n1, uint32_t occupancy) { tiles.push_back({n1, {occupancy, 0}}); });
    return tiles;
  }

  // For each of the GLB tiles `b`, a number roughly in proportion to the gang's steps with it.
  std::vector<double> StepsByTileOfB(std::span<const GangTile> tiles, std::span<const TileOfB> b,
                                     Random& random) const {
    std::vector<double> steps(b.size());
    if (walks_row_pairs_) {
      for (size_t i = 0; i < b.size(); ++i) steps[i] = b[i].load.fibers;
      return steps;
    }
    for (const GangTile& tile : tiles) {
      const size_t stride = 1 + tile.kept.size() / 32;
      for (size_t i = 0; i < tile.kept.size(); i += stride) {
        const KeptNonzero nonzero = tile.kept[i];
        const RowsOfB::Columns met = RowsOfB(counter_.workload()).Row(nonzero.k);
        const Index row = b_.TileRowOf(met[random.Below(met.size)], nonzero.k);
        const auto n1 = std::ranges::lower_bound(b, trace_.b->rows.parent[row], {}, &TileOfB::n1);
        steps[static_cast<size_t>(n1 - b.begin())] +=
            nonzero.weight * static_cast<double>(met.size * stride);
      }
    }
    return steps;
  }

  // The second stage of the sample: draws about `draws` of the GLB tiles `b` that the gang meets.
  std::vector<Drawn> DrawTilesOfB(const Gang& gang, std::span<const GangTile> tiles,
                                  std::span<const TileOfB> b, double draws, Random& random) const {
    std::vector<double> shares(b.size(), 1);
    if (draws < static_cast<double>(b.size())) {
      const std::vector<double> steps = StepsByTileOfB(tiles, b, random);
      const double all_steps = std::accumulate(steps.begin(), steps.end(), 0.0);
      const double of_any =
          PairSize{0, Ratio(gang.likely_tails, b.size()), static_cast<double>(gang.nonzeros), 1}
              .ShareOf(gangs_.total_size());
      const double per_step =
          PairSize{.steps = Ratio(gang.likely_steps, all_steps)}.ShareOf(gangs_.total_size());
      const double per_nonzero = PairSize{.nonzeros = 1}.ShareOf(gangs_.total_size());
      for (size_t i = 0; i < b.size(); ++i)
        shares[i] = of_any + per_step * steps[i] + per_nonzero * b[i].load.occupancy;
    }
    return DrawBySize(shares, ChanceForDraws(shares, draws), random);
  }

  // Draws tiles of B for one gang, and measures the gang with each.
  std::vector<GangWork> MeasurePairs(const DrawnGang& drawn) {
    const Gang& gang = drawn.gang;
    Random random(budget_.seed, drawn.stream);
    std::vector<GangTile> tiles = TilesOfA(a_tiles_, gang);
    ReadPieces(a_, gang.slabs, walks_row_pairs_, tiles);
    if (!walks_row_pairs_) KeepForEachHolding(gang, random, tiles);

    const double draws =
        gangs_.DrawsWithin(draws_, gangs_.SizeOf(gang).ShareOf(gangs_.total_size()), drawn.weight);
    const auto in_slab = tiles_by_slab_.Get(gang.k1, [&] {
      return std::make_shared<const std::vector<TileOfB>>(TilesOfSlab(gang.k1));
    });
    const std::vector<TileOfB>& b = *in_slab;
    const std::vector<Drawn> met = DrawTilesOfB(gang, tiles, b, draws, random);
    // Fetching whole rows of B pays only if several tiles of B will use them. A single tile needs
    // only the rows that have a nonzero in it.
    if (met.size() > 1) {
      for (GangTile& tile : tiles) FetchRows(counter_.workload(), tile.kept, tile.short_rows);
    }
    const uint64_t seed = random.Next();
    std::vector<GangWork> pairs(met.size());
    ParallelFor(met.size(), [&](size_t i) {
      const Index n1 = b[met[i].item].n1;
      pairs[i] =
          meters_.Local(counter_, trace_, kind_, effort_).Measure(gang, tiles, n1, Random(seed, i));
      pairs[i].weight = drawn.weight * met[i].weight;
      Place(gang, n1, pairs[i]);
    });
    return pairs;
  }

  // Records in `work` its pair of GLB tiles, and the tiles that the loop nest takes next.
  void Place(const Gang& gang, Index n1, GangWork& work) const {
    const Index m1 = trace_.a->rows.parent[gang.rows.begin];
    work.a_tile = a_tiles_.GlbTileAt(m1, gang.k1);
    work.b_tile = b_tiles_.GlbTileAt(n1, gang.k1);
    work.gangs_in_pair = gang.gangs_in_tile;
    work.next_a_tile = NextTileOfA(m1 + 1, gang.k1);
    for (Index from = gang.k1 + 1; !work.next_a_tile && n1 < trace_.b->rows.parents();) {
      const std::optional<Index> k1 = b_tiles_.FirstGlbSlab(n1, from);
      if (k1 && trace_.a->glb.slabs[*k1].tiles != 0) {
        work.next_a_tile = NextTileOfA(0, *k1);
        work.next_b_tile = b_tiles_.GlbTileAt(n1, *k1);
      }
      from = k1 ? *k1 + 1 : 0;
      n1 += k1 ? 0U : 1U;
    }
  }

  // A's first nonempty GLB tile in slab `k1`, from row `m1` on.
  std::optional<GlbTile> NextTileOfA(Index m1, Index k1) const {
    const std::optional<Index> row = a_tiles_.FirstGlbRow(m1, k1);
    return row ? std::optional(a_tiles_.GlbTileAt(*row, k1)) : std::nullopt;
  }

  const OutputCounter& counter_;
  const TilingTrace& trace_;
  GangKind kind_;
  SampleBudget budget_;
  bool walks_row_pairs_;
  TileLocator a_;
  TileLocator b_;
  TileFinder a_tiles_;
  TileFinder b_tiles_;
  Pattern b_by_slab_;  // The grid of B's GLB tiles, transposed, if the trace has them.
  // Caches TilesOfSlab(). A Memo returns copies, so it holds pointers to the lists.
  Memo<Index, std::shared_ptr<const std::vector<TileOfB>>> tiles_by_slab_;
  GangDrawer gangs_;

  double scale_ = 1;  // How many times larger the sample is than at the default budget.
  double draws_ = 0;  // How many pairs to draw.
  GangEffort effort_;
  PerThread<GangMeter> meters_;
};

}  // namespace

GangSample SampleGangs(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
                       const SampleBudget& budget) {
  return GangSampler(counter, trace, kind, budget).Run();
}

}  // namespace tailors::internal::inner
