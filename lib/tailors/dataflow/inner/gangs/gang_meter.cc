// Measures one gang with one GLB tile of B.
//
// 1. The gang's rows are read, or a sample of them (held_tiles.h). They give every column's work,
//    and with it the order in which the columns are sent.
// 2. If the columns are many, a sample of them is drawn (column_sample.h).
// 3. The steps of those columns' blocks are counted: from those rows under ideal intersection
//    (matches.h), and under skip-ahead from a sample of pairs of fibers for each pair of PE tiles
//    (product/block_steps.h).
// 4. With strips, the outputs and spills are found by multiplying out a sample of the columns of Z
//    (column_outputs.h).
//
// A glance (glance.h) takes the place of steps 1, 3 and 4. Under skip-ahead it finds only the
// outputs.
//
// Each sample is taken in two halves, so that timing the halves shows its error.
#include "tailors/dataflow/inner/gangs/gang_meter.h"

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"

namespace tailors::internal::inner {
namespace {

// See Accuracy::work_limit. A block's work includes its timing.
constexpr double kWorkPerMeeting = 10'000;
constexpr double kWorkPerTile = 50;
constexpr double kWorkPerBlock = 60;

// A PE tile of B, and the place of its column among those that were drawn.
struct MetTile {
  size_t column = 0;
  Index slab = 0;
  WeighedFibers fibers;
};

// Adds one column's blocks to `work`. steps_of(holding) gives two estimates of a block's steps, one
// from each half of the sample.
template <typename StepsOf>
void AddBlocks(StepsOf steps_of, GangColumn& column, GangWork& work) {
  CarriedRounding round;
  for (Count i = column.first_holding; i < column.first_holding + column.holdings; ++i) {
    const auto [first, second] = steps_of(i);
    if (first + second == 0) continue;
    const auto noise = GangBlock::NoiseOf((first - second) / 2);
    work.blocks.push_back(
        {static_cast<Index>(i), noise, std::max<Count>(1, round((first + second) / 2))});
    ++column.blocks;
  }
}

}  // namespace

GangMeter::GangMeter(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
                     const ListedFibers& fibers)
    : workload_(counter.workload()),
      trace_(trace),
      kind_(kind),
      b_(workload_.b(), trace.b->cut),
      b_fibers_(b_, fibers.b.get()),
      held_(workload_, trace, kind, fibers.a.get()),
      matches_(workload_, trace, held_),
      outputs_(workload_, trace, held_, matches_),
      glance_(counter, trace, held_) {}

void GangMeter::Read(const Gang& gang, double rows, double rows_in_each, Random& random) {
  glanced_ = false;
  held_.MoveTo(gang);
  work_ += work_to_read_ = held_.Read(rows, rows_in_each, random);
  matches_.BeginGang();
  outputs_.BeginGang();
}

void GangMeter::GlanceAt(const Gang& gang, double multiplies, Random& random) {
  glanced_ = true;
  held_.MoveTo(gang);
  if (kind_.skip_ahead) work_ += held_.ReadFibers();
  work_ += glance_.Draw(multiplies, random);
}

std::vector<LikelyMultiplies> GangMeter::ByTileOfB(size_t ks, Random random) const {
  if (kind_.skip_ahead || workload_.b().dense()) return {};
  if (glanced_) return glance_.ByTileOfB();
  const std::span<const Index> places = held_.places_in_slab();
  const size_t stride = 1 + places.size() / ks;
  std::vector<LikelyMultiplies> likely;
  const Pattern& b_by_k = workload_.b_by_k();
  likely.reserve(places.size() / stride + 2);
  for (size_t i = 0; i < places.size(); i += stride) {
    const HeldTiles::UsedK& used = held_.InPlace(places[i]);
    const std::span<const Index> ns = b_by_k.Row(used.k);
    if (ns.empty()) continue;
    const Index row = b_.TileRowOf(ns[random.Below(ns.size())], used.k);
    likely.push_back(
        {trace_.b->rows.parent[row], static_cast<double>(ns.size() * stride * used.nonzeros)});
  }
  return likely;
}

GangWork GangMeter::Measure(Index n1, const GangEffort& effort, Random random) {
  StopIfAsked();
  const Meeting meeting(
      held_, kind_.strips,
      TileFinder(workload_.b(), *trace_.b).Within(trace_.b->rows.ChildrenOf(n1), held_.slabs()));
  const double work_before = std::exchange(work_, work_ + kWorkPerMeeting);
  GangWork work;
  if (meeting.columns().empty()) return work;
  const std::vector<DrawnColumn> drawn =
      DrawColumns(meeting, KeysOf(meeting, n1), effort.blocks, random);
  work.holdings.assign(meeting.holdings().begin(), meeting.holdings().end());
  work.glanced = glanced_;
  work.sampled_within = glanced_ || held_.sampled() || drawn.size() < meeting.columns().size();
  work.columns.reserve(drawn.size());
  for (const auto [column, weight, half] : drawn) {
    GangColumn& stored = work.columns.emplace_back(meeting.Stored(meeting.columns()[column]));
    stored.weight = weight;
    stored.half = half;
    work.sampled_within = work.sampled_within || weight > 1;
  }
  if (glanced_ && !kind_.skip_ahead) {
    glance_.AddBlocks(meeting, drawn, work);
  } else if (workload_.b().dense()) {
    AddDenseBlocks(meeting, drawn, work);
  } else if (kind_.skip_ahead) {
    AddSkipAheadBlocks(meeting, drawn, effort.row_pairs, random, work);
  } else {
    work_ += matches_.AddBlocks(meeting, drawn, work);
  }
  if (glanced_) glance_.AddOutputs(meeting, drawn, work);
  if (kind_.strips && !glanced_)
    AddOutputs(meeting, drawn, effort.fibers,
               effort.share_for_outputs * (work_to_read_ + work_ - work_before), random, work);
  work_ += kWorkPerTile * meeting.columns().back().tiles.end +
           kWorkPerBlock * static_cast<double>(work.blocks.size() + work.columns.size());
  return work;
}

// The columns of Z that a tile of a dense B gives. A run may hold a part of one.
double GangMeter::WidthOf(const TileFinder::PeTile& dense) const {
  return Ratio(dense.load.occupancy, b_.KOf({dense.slab, dense.slab + 1}).size());
}

// Calls add(holder, multiplies) for each tile of A that meets a tile of a dense B.
template <typename Add>
void GangMeter::MultiplyByDense(const TileFinder::PeTile& dense, Add add) const {
  const auto width = static_cast<Count>(WidthOf(dense));
  if (!held_.cuts_rows()) {
    for (const Index tile : held_.OfSlab(dense.slab).tiles)
      add(held_.tiles()[tile].holder, held_.tiles()[tile].load.occupancy * width);
    return;
  }
  b_.ForEachFiber(dense.row, {dense.slab, dense.slab + 1}, [&](Index /*slab*/, Fiber ks) {
    for (Index holder = 0; holder < held_.holders(); ++holder)
      add(holder, held_.NonzerosWithin(holder, {ks.front(), ks.back() + 1}));
  });
}

std::vector<ColumnKey> GangMeter::KeysOf(const Meeting& meeting, Index n1) {
  const bool dense = workload_.b().dense();
  const Index first_row = trace_.b->rows.ChildrenOf(n1).begin;
  std::vector<ColumnKey> keys;
  keys.reserve(meeting.columns().size());
  for (const Meeting::Column& column : meeting.columns()) {
    keys.push_back({0, column.row - first_row});
    if (!dense && !kind_.skip_ahead) continue;
    for (const TileFinder::PeTile& tile : meeting.TilesOf(column)) {
      Count& work = keys.back().work;
      if (dense) {
        MultiplyByDense(tile, [&](Index /*holder*/, Count multiplies) { work += multiplies; });
      } else {
        work += MergeSteps(held_.OfSlab(tile.slab).size,
                           {tile.load.occupancy, tile.load.fibers - Count{1}});
      }
    }
  }
  if (glanced_) {
    if (!kind_.skip_ahead) glance_.AddKeys(meeting, keys);
  } else if (!dense && (kind_.strips || !kind_.skip_ahead)) {
    work_ += matches_.Find(meeting, !kind_.skip_ahead, kind_.strips, keys);
  }
  return keys;
}

void GangMeter::AddDenseBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                               GangWork& work) const {
  std::vector<std::array<double, 2>> sums(held_.holders());
  for (size_t i = 0; i < drawn.size(); ++i) {
    for (const TileFinder::PeTile& b : meeting.TilesOf(meeting.columns()[drawn[i].column])) {
      MultiplyByDense(b, [&](Index holder, Count multiplies) {
        for (double& sum : sums[holder]) sum += static_cast<double>(multiplies);
      });
    }
    AddBlocks([&](Count holding) { return std::exchange(sums[meeting.HolderOf(holding)], {}); },
              work.columns[i], work);
  }
}

// The draws are shared among the pairs of tiles by the weight of their fibers. A column that stands
// for many gets that many times its share.
void GangMeter::AddSkipAheadBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                                   double row_pairs, Random& random, GangWork& work) {
  const Span slabs = held_.slabs();
  std::vector<double> a_weights(slabs.size());
  for (Index tile = 0; tile < held_.tiles().size(); ++tile)
    a_weights[held_.tiles()[tile].slab - slabs.begin] +=
        static_cast<double>(held_.FibersOf(tile).weight());
  b_fibers_.Reset(0);
  std::vector<MetTile> by_column;
  by_column.reserve(drawn.size());
  for (size_t i = 0; i < drawn.size(); ++i) {
    for (const TileFinder::PeTile& tile : meeting.TilesOf(meeting.columns()[drawn[i].column]))
      by_column.push_back({i, tile.slab - slabs.begin, b_fibers_.Of(tile.row, tile.slab)});
  }
  // This is a loop of its own, so that the cache misses for the tiles' weights overlap.
  double weight = 0;
  for (const MetTile& met : by_column)
    weight +=
        drawn[met.column].weight * a_weights[met.slab] * static_cast<double>(met.fibers.weight());
  std::vector<MetTile> by_slab;
  const std::vector<size_t> ends =
      CountingSort(by_column, slabs.size(), std::mem_fn(&MetTile::slab), by_slab);

  // A gang with few blocks needs a close estimate of each. In one with very many, the errors
  // average out.
  constexpr double kFewestBlocks = 256;
  constexpr double kMostBlocks = 4096;
  double blocks = kFewestBlocks;
  for (const GangColumn& column : work.columns) blocks += static_cast<double>(column.holdings);
  row_pairs *= std::min(blocks, kMostBlocks);

  // The sums of each column's holdings lie together.
  std::vector<size_t> first_sum = {0};
  for (const GangColumn& column : work.columns)
    first_sum.push_back(first_sum.back() + column.holdings);
  std::vector<std::array<double, 2>> sums(first_sum.back());
  const auto sum_of = [&](size_t column, Count holding) -> std::array<double, 2>& {
    return sums[first_sum[column] + holding - work.columns[column].first_holding];
  };
  std::vector<Index> holding_of(held_.holders());
  for (Index holding = 0; holding < meeting.holdings().size(); ++holding)
    holding_of[meeting.HolderOf(holding)] = holding;
  std::vector<WeighedFibers> of_a;
  std::vector<Index> holdings;  // Of those tiles of A.
  std::vector<BlockSteps::TileOfB> of_b;
  for (Index slab = slabs.begin; slab < slabs.end; ++slab) {
    const size_t first = slab == slabs.begin ? 0 : ends[slab - slabs.begin - 1];
    const auto met = std::span(by_slab).subspan(first, ends[slab - slabs.begin] - first);
    if (met.empty()) continue;
    const auto& held = held_.OfSlab(slab).tiles;
    of_a.clear();
    of_b.clear();
    holdings.clear();
    for (const Index tile : held) {
      of_a.push_back(held_.FibersOf(tile));
      holdings.push_back(holding_of[held_.tiles()[tile].holder]);
    }
    for (const MetTile& tile : met)
      of_b.push_back({tile.fibers, row_pairs * drawn[tile.column].weight / weight});
    work_ += block_steps_.Estimate(of_a, of_b, random, [&](const BlockSteps::Blocks& found) {
      const size_t column = met[found.of_b].column;
      for (size_t i = 0; i < found.steps[0].size(); ++i) {
        std::array<double, 2>& sum = sum_of(column, holdings[found.first_of_a + i]);
        for (size_t half = 0; half < 2; ++half) sum[half] += std::max(1.0, found.steps[half][i]);
      }
      work.sampled_within = work.sampled_within || found.sampled;
    });
  }
  for (size_t i = 0; i < drawn.size(); ++i)
    AddBlocks([&](Count holding) { return sum_of(i, holding); }, work.columns[i], work);
}

// See ColumnOutputs::Add().
void GangMeter::AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                           double fewest, double affordable, Random& random, GangWork& work) {
  std::vector<OutputShare> shares(drawn.size());
  if (workload_.b().dense()) {  // Each nonempty row of A gives a full row of Z.
    const OutputShare of_a_column{static_cast<double>(held_.fresh_rows()),
                                  static_cast<double>(held_.begun_rows())};
    for (size_t i = 0; i < drawn.size(); ++i)
      shares[i] = of_a_column * WidthOf(meeting.TilesOf(meeting.columns()[drawn[i].column])[0]);
  } else if (!outputs_.Add(meeting, drawn, fewest, affordable, random, shares, work_)) {
    work.sampled_within = true;
  }
  SetOutputs(shares, work.columns);
}

}  // namespace tailors::internal::inner
