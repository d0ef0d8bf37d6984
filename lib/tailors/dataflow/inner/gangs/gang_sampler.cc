// Draws and measures a sample of a run's gangs, from which its time is estimated.
//
// There may be 10⁹ pairs of a gang of A and a GLB tile of B, so they are drawn in two stages: first
// gangs of A (gang_drawer.h), and then, for each, some of the tiles of B that it meets
// (slab_of_b.h). A pair's chance follows its steps, its very full tiles and its nonzeros, and a
// part of it is the same for all pairs. Each drawn pair is measured (gang_meter.h), and weighted by
// 1 / its chance.
#include "tailors/dataflow/inner/gangs/gang_sampler.h"

#include <limits>
#include <numbers>

#include "absl/container/flat_hash_set.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/matrix/compress.h"

namespace tailors::internal::inner {
namespace {

// The first sample at the default budget: its pairs, and the least effort for each. See GangEffort.
constexpr double kFirstDraws = 16;
constexpr double kBlocksPerHolding = 32;
constexpr double kFewestBlocks = 1024;
constexpr double kRowPairsPerBlock = 32;
constexpr double kFibers = 16;
constexpr double kShareForOutputs = 0.3;
constexpr double kRowsOfAGang = 512;
constexpr double kRowsOfAStrip = 128;
// A glance draws kMultipliesOfAGlance for every kTilesOfAGlance tiles of B, and more for a gang
// that is over an eighth of the run. It is used only if the gang has at least kNonzerosPerMultiply
// nonzeros for each multiply drawn.
constexpr double kMultipliesOfAGlance = 1024;
constexpr double kMultipliesForOutputs = 4096;  // Under skip-ahead, in any sample.
constexpr double kTilesOfAGlance = 8;
constexpr double kNonzerosPerMultiply = 4;

double FirstBlocks(const GangKind& kind) {
  return std::max(kFewestBlocks, kBlocksPerHolding * static_cast<double>(kind.most_holdings));
}

}  // namespace

Count BlocksOf(const TilingTrace& trace, bool strips) {
  return strips ? SumOfProducts(trace.a->glb, trace.b->glb, &Slab::row_groups)
                : SumOfProducts(trace.a->pe, trace.b->pe, &Slab::tiles);
}

GangSampler::GangSampler(const OutputCounter& counter, const TilingTrace& trace,
                         const GangKind& kind, const SampleBudget& budget, ListedFibers fibers)
    : counter_(counter),
      workload_(counter.workload()),
      trace_(trace),
      kind_(kind),
      budget_(budget),
      fibers_(fibers.a || !kind.skip_ahead ? std::move(fibers)
                                           : ListedFibers::Of(workload_, *trace.a, *trace.b)),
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
  // Under skip-ahead, the outputs hardly matter if there are far more steps than multiplies.
  constexpr double kLeastStepsPerMultiply = 200;
  const bool glances = kind_.skip_ahead ? Ratio(RowPairs(trace_.a->pe, trace_.b->pe),
                                                counter_.multiplies()) >= kLeastStepsPerMultiply
                                        : level.may_glance;
  return {budget_.DrawsOf(level, kFirstDraws, gangs_.total_size().pairs),
          budget_.ScaleOf(level.within), level.ScaleOfOutputs() * budget_.ScaleOf(0),
          glances && CanGlanceAtOutputs(workload_, trace_, kind_), budget_.SeedOf(level)};
}

GangEffort GangSampler::EffortOf(const Plan& plan, double more) const {
  const double scale = plan.effort * more;
  const double fibers = kFibers * plan.effort_for_outputs * more;
  const double for_outputs = kShareForOutputs * plan.effort_for_outputs;
  if (!WalksRowPairs(workload_, kind_)) return {FirstBlocks(kind_) * scale, 0, fibers, for_outputs};
  // Under skip-ahead, steps are costly to measure. Their draws are shared among the blocks, so more
  // blocks cost little more, and leaving out columns would add its bias to that of the steps.
  constexpr double kMoreBlocks = 4;
  return {FirstBlocks(kind_) * kMoreBlocks * std::sqrt(scale),
          budget_.row_pairs == kSaturated ? std::numeric_limits<double>::infinity()
                                          : kRowPairsPerBlock * scale,
          fibers, for_outputs};
}

// Draws tiles of B for one gang, and measures the gang with each. `turn` is the gang's place in the
// sample. Returns the work.
double GangSampler::MeasurePairs(const DrawnGang& drawn, size_t turn, const Plan& plan,
                                 absl::FunctionRef<void(GangWork)> take) {
  const Gang& gang = drawn.gang;
  const PairSize& all = gangs_.total_size();
  const double of_the_gang = gangs_.SizeOf(gang).ShareOf(all);
  const auto b = slabs_of_b_.Get(gang.k1, [&] {
    return std::make_shared<const SlabOfB>(workload_, *trace_.b, b_by_slab_, gang.k1,
                                           kind_.skip_ahead || workload_.b().dense());
  });
  Random random(plan.seed, drawn.stream);
  // A gang or a pair that is a large share of the run gets more effort.
  const auto more_for = [&](double share) {
    return std::max(1.0, kFirstDraws * share / all.ShareOf(all));
  };
  const double multiplies = (kind_.skip_ahead ? kMultipliesForOutputs : kMultipliesOfAGlance) *
                            plan.effort * more_for(of_the_gang / 2) *
                            std::max(1.0, Ratio(trace_.b->glb.tile_count(), kTilesOfAGlance));
  const bool glances =
      plan.glances && kNonzerosPerMultiply * multiplies <= static_cast<double>(gang.nonzeros);
  // Numbering the multiplies is parallel work, which a thread must not start while it uses its
  // meter.
  if (glances) counter_.Numbering();
  GangMeter& meter = meters_.Local(counter_, trace_, kind_, fibers_);
  if (glances) {
    meter.GlanceAt(gang, multiplies, random);
  } else {
    meter.Read(gang, kRowsOfAGang * plan.effort * more_for(of_the_gang),
               kRowsOfAStrip * plan.effort, random);
  }
  // The shares of B's tiles are estimated from a few values of k for each tile. They decide what is
  // counted in full, so the choice of those values must not depend on the seed.
  constexpr size_t kKsPerTile = 16;
  const size_t ks = kKsPerTile * std::clamp<size_t>(b->tiles(), 8, 32);
  std::vector<LikelyMultiplies> likely;
  if (b->tiles() > 1) likely = meter.ByTileOfB(ks, Random(drawn.stream));
  const double draws = gangs_.DrawsWithin(plan.draws, of_the_gang, drawn.weight);
  const uint64_t seed = random.Next();
  // Steps of the golden ratio spread the gangs evenly over B's tiles, so that none is left out.
  const double start =
      std::fmod(Random(~plan.seed).Unit() + static_cast<double>(turn) * std::numbers::phi, 1);
  for (const auto [n1, weight, share] : b->Draw(gang, std::move(likely), all, draws, start)) {
    GangWork work = meter.Measure(n1, EffortOf(plan, more_for(share)), Random(seed, n1));
    work.weight = drawn.weight * weight;
    Place(gang, n1, work);
    take(std::move(work));
  }
  return meter.TakeWork();
}

// Estimates GangWork::gangs_with_work. It matters only where a pair takes about as long as a round
// trip to DRAM, so all the gangs of large tiles are taken to have work. Otherwise a gang has work
// if one of its *cells* shares a slab with B's tile. A cell is a band's tiles in one slab, or with
// strips the whole band.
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
