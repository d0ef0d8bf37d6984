// Measures one gang with one GLB tile of B.
//
// 1. The gang's rows are read, or a sample of them (held_tiles.h). They give every column's work,
//    and with it the order in which the columns are sent.
// 2. If the columns are many, a sample of them is drawn (column_sample.h).
// 3. The steps of those columns' blocks are counted: from those rows under ideal intersection
//    (matches.h), and under skip-ahead from a sample of pairs of fibers for each pair of PE tiles.
// 4. With strips, the outputs and spills are found by multiplying out a sample of the columns of Z.
//
// Each sample is taken in two halves, so that timing the halves shows its error.
#include "tailors/dataflow/inner/gangs/gang_meter.h"

#include "tailors/base/job.h"

namespace tailors::internal::inner {
namespace {

// See Accuracy::work_limit. A block's work includes its timing.
constexpr double kWorkPerMeeting = 10'000;
constexpr double kWorkPerTile = 50;
constexpr double kWorkPerBlock = 60;
constexpr double kWorkPerRowPair = 25;

// Moves the sums of one column's blocks into `work`. `sums` has two estimates for each holder.
void AddBlocks(const Meeting& meeting, std::span<std::array<double, 2>> sums, GangColumn& column,
               GangWork& work) {
  CarriedRounding round;
  for (Count i = column.first_holding; i < column.first_holding + column.holdings; ++i) {
    const auto [first, second] = std::exchange(sums[meeting.HolderOf(i)], {});
    if (first + second == 0) continue;
    const auto noise = GangBlock::NoiseOf((first - second) / 2);
    work.blocks.push_back(
        {static_cast<Index>(i), noise, std::max<Count>(1, round((first + second) / 2))});
    ++column.blocks;
  }
}

}  // namespace

GangMeter::GangMeter(const Workload& workload, const TilingTrace& trace, const GangKind& kind)
    : workload_(workload),
      trace_(trace),
      kind_(kind),
      b_(workload.b(), trace.b->cut),
      held_(workload, trace, kind),
      matches_(workload, trace, held_),
      outputs_(workload, trace, held_) {}

void GangMeter::MoveTo(const Gang& gang, double rows, double rows_in_each, Random& random) {
  work_ += held_.MoveTo(gang, rows, rows_in_each, random);
  if (!workload_.b().dense()) matches_.BeginGang();
  outputs_.BeginGang();
}

GangWork GangMeter::Measure(Index n1, const GangEffort& effort, Random random) {
  StopIfAsked();
  const Meeting meeting(
      held_, kind_.strips,
      TileFinder(workload_.b(), *trace_.b).Within(trace_.b->rows.ChildrenOf(n1), held_.slabs()));
  work_ += kWorkPerMeeting;
  GangWork work;
  if (meeting.columns().empty()) return work;
  const std::vector<DrawnColumn> drawn =
      DrawColumns(meeting, KeysOf(meeting, n1), effort.blocks, random);
  work.holdings.assign(meeting.holdings().begin(), meeting.holdings().end());
  work.sampled_within = held_.sampled() || drawn.size() < meeting.columns().size();
  work.columns.reserve(drawn.size());
  for (const auto [column, weight, half] : drawn) {
    GangColumn& stored = work.columns.emplace_back(meeting.Stored(meeting.columns()[column]));
    stored.weight = weight;
    stored.half = half;
    work.sampled_within = work.sampled_within || weight > 1;
  }
  if (workload_.b().dense()) {
    AddDenseBlocks(meeting, drawn, work);
  } else if (kind_.skip_ahead) {
    AddSkipAheadBlocks(meeting, drawn, effort.row_pairs, random, work);
  } else {
    work_ += matches_.AddBlocks(meeting, drawn, work);
  }
  if (kind_.strips) AddOutputs(meeting, drawn, effort.fibers, random, work);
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
  if (!dense) work_ += matches_.Find(meeting, !kind_.skip_ahead, kind_.strips, keys);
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
    AddBlocks(meeting, sums, work.columns[i], work);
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
  std::vector<FiberList> b_fibers;
  std::vector<std::vector<Fiber>> by_slab(slabs.size());
  double weight = 0;
  for (const DrawnColumn& each : drawn) {
    const Meeting::Column& column = meeting.columns()[each.column];
    const std::span<const TileFinder::PeTile> tiles = meeting.TilesOf(column);
    b_.ForEachFiber(column.row, {tiles.front().slab, tiles.back().slab + 1},
                    [&](Index slab, Fiber fiber) {
                      if (!held_.OfSlab(slab).tiles.empty())
                        by_slab[slab - slabs.begin].push_back(fiber);
                    });
    for (const TileFinder::PeTile& tile : tiles) {
      const FiberList& fibers =
          b_fibers.emplace_back(std::exchange(by_slab[tile.slab - slabs.begin], {}));
      weight += each.weight * a_weights[tile.slab - slabs.begin] *
                static_cast<double>(fibers.All().weight());
    }
  }

  // A gang with few blocks needs each of them closely.
  constexpr double kFewestBlocks = 256;
  double blocks = kFewestBlocks;
  for (const GangColumn& column : work.columns) blocks += static_cast<double>(column.holdings);
  row_pairs *= blocks;
  std::vector<std::array<double, 2>> sums(held_.holders());
  auto fibers = b_fibers.begin();
  for (size_t i = 0; i < drawn.size(); ++i) {
    for (const TileFinder::PeTile& b : meeting.TilesOf(meeting.columns()[drawn[i].column])) {
      for (const Index tile : held_.OfSlab(b.slab).tiles) {
        const HalvedSteps steps = HalvedStepsOfFiberPairs(
            held_.FibersOf(tile), fibers->All(), row_pairs * drawn[i].weight / weight, random);
        std::array<double, 2>& sum = sums[held_.tiles()[tile].holder];
        sum[0] += static_cast<double>(std::max<Count>(1, steps.first));
        sum[1] += static_cast<double>(std::max<Count>(1, steps.second.value_or(steps.first)));
        work.sampled_within = work.sampled_within || steps.second;
        work_ += kWorkPerRowPair * steps.pairs;
      }
      ++fibers;
    }
    AddBlocks(meeting, sums, work.columns[i], work);
  }
}

void GangMeter::AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                           double fibers, Random& random, GangWork& work) {
  std::vector<OutputShare> shares(drawn.size());
  std::vector<OutputFiber> listed;
  std::vector<std::pair<Index, Index>>
      places;  // Of each listed fiber: its n, and its place in `drawn`.
  for (Index i = 0; i < drawn.size(); ++i) {
    const Meeting::Column& column = meeting.columns()[drawn[i].column];
    if (workload_.b().dense()) {  // Each nonempty row of A gives a full row of Z.
      const double width = WidthOf(meeting.TilesOf(column)[0]);
      shares[i] = {width * static_cast<double>(held_.fresh_rows()),
                   width * static_cast<double>(held_.begun_rows())};
      continue;
    }
    Span ns = b_.RowsOf({column.row, column.row + 1});
    // A column of B that is cut into several runs counts for the first of them.
    if (std::holds_alternative<Runs>(trace_.b->cut) && b_.TileRowOf(ns.begin, 0) != column.row)
      ++ns.begin;
    for (Index n = ns.begin; n < ns.end; ++n) {
      if (matches_.MultipliesOfFiber(n) == 0) continue;
      listed.push_back({static_cast<double>(matches_.MultipliesOfFiber(n)), drawn[i].weight});
      places.emplace_back(n, i);
    }
  }
  const bool exact = ShareOutOutputs(
      listed, fibers, random,
      [&](size_t i) {
        return outputs_.Of(places[i].first, meeting.columns()[drawn[places[i].second].column].row,
                           work_);
      },
      [&](size_t i, OutputShare share) { shares[places[i].second] += share; });
  work.sampled_within = work.sampled_within || !exact;
  CarriedRounding round_fresh;
  CarriedRounding round_spilled;
  for (size_t i = 0; i < drawn.size(); ++i) {
    work.columns[i].new_outputs = round_fresh(shares[i].fresh);
    work.columns[i].spilled = round_spilled(shares[i].spilled);
    work.columns[i].output_noise = std::llround(shares[i].noise);
  }
}

}  // namespace tailors::internal::inner
