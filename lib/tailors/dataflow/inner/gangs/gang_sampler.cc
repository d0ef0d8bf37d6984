// Draws and measures a sample of a run's gangs, from which its time is estimated.
//
// There may be 10⁹ pairs of a gang of A and a GLB tile of B, so they are drawn in two stages: first
// gangs of A (gang_drawer.h), and then, for each, some of the tiles of B that it meets. In both
// stages the chance has four equal parts: one follows the steps, one the very full tiles, one the
// nonzeros, and one is the same for all pairs. Each drawn pair is measured (gang_meter.h), and
// weighted by 1 / its chance.
#include "tailors/dataflow/inner/gangs/gang_sampler.h"

#include <limits>
#include <numeric>

#include "absl/container/flat_hash_set.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/matrix/compress.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {
namespace {

// The first sample at the default budget: its pairs, and the least effort for each. See GangEffort.
constexpr double kFirstDraws = 16;
constexpr double kFewestDraws = 8;
constexpr double kBlocksPerHolding = 32;
constexpr double kFewestBlocks = 1024;
constexpr double kRowPairsPerBlock = 32;
constexpr double kFibers = 16;
constexpr double kRowsOfAGang = 512;
constexpr double kRowsOfAStrip = 128;
// If this share of the pairs would be drawn, all are.
constexpr double kNearlyAll = 0.5;

double FirstBlocks(const GangKind& kind) {
  return std::max(kFewestBlocks, kBlocksPerHolding * static_cast<double>(kind.most_holdings));
}

}  // namespace

Count BlocksOf(const TilingTrace& trace, bool strips) {
  return strips ? SumOfProducts(trace.a->glb, trace.b->glb, &Slab::row_groups)
                : SumOfProducts(trace.a->pe, trace.b->pe, &Slab::tiles);
}

GangSampler::GangSampler(const OutputCounter& counter, const TilingTrace& trace,
                         const GangKind& kind, const SampleBudget& budget)
    : workload_(counter.workload()),
      trace_(trace),
      kind_(kind),
      budget_(budget),
      a_tiles_(workload_.a(), *trace.a),
      b_tiles_(workload_.b(), *trace.b),
      b_by_slab_(Transpose(trace.b->glb.tiles.grid)),
      gangs_(counter, trace, kind) {}

GangSample GangSampler::Sample(SampleLevel level) {
  GangSample sample{kind_, level, 0, gangs(), {}};
  sample.work = Measure(
      level, [](GangWork gang) { return gang; },
      [&](GangWork gang) { sample.drawn.push_back(std::move(gang)); });
  return sample;
}

GangSampler::Plan GangSampler::PlanOf(SampleLevel level) const {
  const double pairs = gangs_.total_size().pairs;
  const double wanted = std::max(kFewestDraws, kFirstDraws * budget_.ScaleOf(level.units));
  return {wanted < kNearlyAll * pairs ? wanted : pairs, budget_.ScaleOf(level.within),
          level.ScaleOfOutputs() * budget_.ScaleOf(0)};
}

GangEffort GangSampler::EffortOf(const Plan& plan, double more) const {
  const double scale = plan.effort * more;
  const double fibers = kFibers * plan.effort_for_outputs * more;
  if (!WalksRowPairs(workload_, kind_)) return {FirstBlocks(kind_) * scale, 0, fibers};
  // Blocks are now dear to measure, and noise in their steps matters more than how many there are.
  constexpr double kShareOfBlocks = 0.5;
  return {FirstBlocks(kind_) * kShareOfBlocks * std::pow(scale, 0.25),
          budget_.row_pairs == kSaturated ? std::numeric_limits<double>::infinity()
                                          : kRowPairsPerBlock * std::pow(scale, 0.75),
          fibers};
}

// The GLB tiles of B in one GLB slab. If the trace lacks them, they are counted from the matrix.
// Their `fibers` are then left at 0, since only skip-ahead uses them.
std::vector<GangSampler::TileOfB> GangSampler::TilesOfSlab(Index k1) const {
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
    for (const Index n : workload_.b_by_k().Rows(k.begin, k.end)) add(nest.rows.OuterOf(n), 1);
  });
  by_row.Drain([&](Index n1, uint32_t occupancy) { tiles.push_back({n1, {occupancy, 0}}); });
  return tiles;
}

// The share of the run that the gang has with each of the GLB tiles `b`: see PairSize::ShareOf().
std::vector<double> GangSampler::SharesOf(const Gang& gang, const HeldTiles& held,
                                          std::span<const TileOfB> b, Random& random) const {
  constexpr size_t kKsSampled = 2048;
  // Each tile gets a number that is roughly in proportion to its steps.
  std::vector<double> steps(b.size(), 1);
  if (kind_.skip_ahead || workload_.b().dense()) {
    for (size_t i = 0; i < b.size(); ++i) steps[i] = std::max(1U, b[i].load.fibers);
  } else if (b.size() > 1) {
    const TileLocator locator(workload_.b(), trace_.b->cut);
    const std::span<const HeldTiles::UsedK> ks = held.used_ks();
    const size_t stride = 1 + ks.size() / kKsSampled;
    for (size_t i = 0; i < ks.size(); i += stride) {
      const std::span<const Index> ns = workload_.b_by_k().Row(ks[i].k);
      if (ns.empty() || ks[i].k < held.k().begin) continue;
      const Index row = locator.TileRowOf(ns[random.Below(ns.size())], ks[i].k);
      const auto n1 = std::ranges::lower_bound(b, trace_.b->rows.parent[row], {}, &TileOfB::n1);
      steps[static_cast<size_t>(n1 - b.begin())] +=
          static_cast<double>(ns.size() * stride * ks[i].nonzeros);
    }
  }
  const double all_steps = std::accumulate(steps.begin(), steps.end(), 0.0);
  for (size_t i = 0; i < b.size(); ++i) {
    steps[i] =
        PairSize{gang.likely_steps * steps[i] / all_steps, Ratio(gang.likely_tails, b.size()),
                 static_cast<double>(gang.nonzeros + b[i].load.occupancy), 1}
            .ShareOf(gangs_.total_size());
  }
  return steps;
}

// Draws tiles of B for one gang, and measures the gang with each. Returns the work.
double GangSampler::MeasurePairs(const DrawnGang& drawn, const Plan& plan,
                                 absl::FunctionRef<void(GangWork)> take) {
  const Gang& gang = drawn.gang;
  const PairSize& all = gangs_.total_size();
  const double of_the_gang = gangs_.SizeOf(gang).ShareOf(all);
  const auto in_slab = tiles_by_slab_.Get(
      gang.k1, [&] { return std::make_shared<const std::vector<TileOfB>>(TilesOfSlab(gang.k1)); });
  const std::vector<TileOfB>& b = *in_slab;
  GangMeter& meter = meters_.Local(workload_, trace_, kind_);
  Random random(budget_.seed, drawn.stream);
  // A gang or a pair that is a large share of the run gets more effort.
  const auto more_for = [&](double share) {
    return std::max(1.0, kFirstDraws * share / all.ShareOf(all));
  };
  meter.MoveTo(gang, kRowsOfAGang * plan.effort * more_for(of_the_gang),
               kRowsOfAStrip * plan.effort, random);
  // The shares decide what is counted in full, so no seed may change them.
  Random unseeded(drawn.stream);
  const std::vector<double> shares = SharesOf(gang, meter.held(), b, unseeded);
  const double draws = gangs_.DrawsWithin(plan.draws, of_the_gang, drawn.weight);
  const uint64_t seed = random.Next();
  for (const auto [tile, weight] : DrawBySize(shares, ChanceForDraws(shares, draws), random)) {
    GangWork work =
        meter.Measure(b[tile].n1, EffortOf(plan, more_for(shares[tile])), Random(seed, tile));
    work.weight = drawn.weight * weight;
    Place(gang, b[tile].n1, work);
    take(std::move(work));
  }
  return meter.TakeWork();
}

// See GangWork::gangs_with_work. It matters only beside a round trip to DRAM, so all the gangs of
// large tiles are taken to have work. A *cell* is a band's tiles in one slab, or with strips in
// all.
double GangSampler::GangsWithWork(const Gang& gang, Index n1, const GangWork& pair) const {
  constexpr Count kMostNonzeros = 2048;
  const auto gangs = static_cast<double>(gang.gangs_in_tile);
  const Span slabs = trace_.a->slabs.ChildrenOf(gang.k1);
  if (slabs.size() == 1 ||
      std::max(pair.a_tile.load.occupancy, pair.b_tile.load.occupancy) > kMostNonzeros)
    return gangs;
  if (gang.gangs_in_tile == 1) return pair.columns.empty() ? 0 : 1;
  absl::flat_hash_set<Index> slabs_of_b;
  for (const TileFinder::PeTile& tile : b_tiles_.Within(trace_.b->rows.ChildrenOf(n1), slabs))
    slabs_of_b.insert(tile.slab);
  absl::flat_hash_map<std::pair<Count, Index>, bool> cells;
  Count rows = 0;
  Index last_row = kMaxIndex;
  for (const TileFinder::PeTile& tile :
       a_tiles_.Within(trace_.a->rows.ChildrenOf(trace_.a->rows.parent[gang.rows.begin]), slabs)) {
    rows += std::exchange(last_row, tile.row) != tile.row ? 1U : 0U;
    cells[{(rows - 1) / kind_.band_rows, kind_.strips ? 0 : tile.slab}] |=
        slabs_of_b.contains(tile.slab);
  }
  const auto met = static_cast<double>(
      std::ranges::count_if(cells, [](const auto& cell) { return cell.second; }));
  return std::min(met,
                  gangs * (1 - std::pow(1 - Ratio(met, cells.size()), Ratio(cells.size(), gangs))));
}

// Records in `work` its pair of GLB tiles, and the tiles that the loop nest takes next.
void GangSampler::Place(const Gang& gang, Index n1, GangWork& work) const {
  const Index m1 = trace_.a->rows.parent[gang.rows.begin];
  work.a_tile = a_tiles_.GlbTileAt(m1, gang.k1);
  work.b_tile = b_tiles_.GlbTileAt(n1, gang.k1);
  work.gangs_in_pair = gang.gangs_in_tile;
  work.gangs_with_work = GangsWithWork(gang, n1, work);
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
std::optional<GlbTile> GangSampler::NextTileOfA(Index m1, Index k1) const {
  const std::optional<Index> row = a_tiles_.FirstGlbRow(m1, k1);
  return row ? std::optional(a_tiles_.GlbTileAt(*row, k1)) : std::nullopt;
}

}  // namespace tailors::internal::inner
