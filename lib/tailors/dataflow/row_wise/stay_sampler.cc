#include "tailors/dataflow/row_wise/stay_sampler.h"

#include <queue>

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/dataflow/row_wise/storage.h"
#include "tailors/product/row_reach.h"
#include "tailors/product/rows_of_b.h"

namespace tailors::internal::row_wise {
namespace {

// These are for the usual budget, and grow in step with it.
constexpr double kNonzerosStreamed = 4e6;
constexpr double kFewestStays = 16;
constexpr double kMostStays = 192;
constexpr double kRowsMultiplied = 1536;  // For their outputs.

constexpr Count kFewestBatches = 8;
constexpr Count kMostBatches = 128;

struct StayEffort {
  Count batches = 1;
  Count rows_per_batch = 1;
};

// Deals rows, in order, each to the first PE that is free.
class RowDealer {
 public:
  explicit RowDealer(Count pes) : pes_(pes) {}

  Count NextStart() const { return busy_until_.size() < pes_ ? 0 : busy_until_.top(); }

  // Returns when the row ends.
  Count Deal(Count steps) {
    const Count end = NextStart() + steps;
    if (busy_until_.size() == pes_) busy_until_.pop();
    busy_until_.push(end);
    return end;
  }

 private:
  Count pes_;
  std::priority_queue<Count, std::vector<Count>, std::greater<>> busy_until_;
};

// Measures stays. One thread's.
class StayMeter {
 public:
  StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const SlabRows& a_rows)
      : workload_(counter.workload()), tiles_(tiles), a_rows_(a_rows), reach_(counter) {}

  // A row's work is its multiplies and its nonzeros. Batches have about equal shares of it.
  std::vector<RowBatch> Measure(Count b_tile, Count work, Count pes, StayEffort effort,
                                Random random) {
    Begin(b_tile);
    std::vector<RowBatch> batches;
    RowDealer dealer(pes);
    const Count batch_work = CeilDiv(work, effort.batches);
    const Count stride = CeilDiv(batch_work, effort.rows_per_batch);
    Count due = random.Below(stride);
    Count taken = batch_work;
    Count start = 0;
    a_rows_.ForEach(slab_, [&](Index m, std::span<const Index> ks) {
      if (taken >= batch_work) {
        batches.emplace_back();
        taken = 0;
        start = dealer.NextStart();
      }
      RowBatch& batch = batches.back();
      const Count multiplies = AddGathers(ks, batch);
      if (multiplies > 0) batch.finish = std::max(batch.finish, dealer.Deal(multiplies) - start);
      batch.span = dealer.NextStart() - start;
      const Count own = multiplies + ks.size();
      taken += own;
      if (due += std::min(own, stride); due < stride) return;
      due -= stride;
      AddOutputs(m, ks, std::max(1.0, Ratio(stride, own)), batch);
    });
    return batches;
  }

 private:
  struct RowOfTile {
    uint32_t nonzeros = 0;
    uint32_t part = 0;
  };

  void Begin(Count b_tile) {
    const TileSet& b = tiles_.b->glb.tiles;
    slab_ = b.grid.indices()[b_tile];
    box_ = std::get<Nest>(tiles_.b->cut).BoxOf(b.grid.RowAt(b_tile), slab_);
    const RowsOfB b_rows(workload_);
    rows_.clear();
    Count before = 0;
    for (Index k = box_.k.begin; k < box_.k.end; ++k) {
      const Count nonzeros = b_rows.Within(k, box_.rows).size;
      const Count part =
          (before + nonzeros / 2) * RowBatch::kParts / (b.occupancy[b_tile] + Count{1});
      rows_.push_back({static_cast<uint32_t>(nonzeros), static_cast<uint32_t>(part)});
      before += nonzeros;
    }
  }

  Count AddGathers(std::span<const Index> ks, RowBatch& batch) const {
    Count multiplies = 0;
    for (const Index k : ks) {
      const RowOfTile row = rows_[k - box_.k.begin];
      multiplies += row.nonzeros;
      batch.glb_words += WordsOfGather(row.nonzeros);
      batch.by_part[row.part] += row.nonzeros;
    }
    batch.nonzeros += ks.size();
    batch.multiplies += multiplies;
    return multiplies;
  }

  void AddOutputs(Index m, std::span<const Index> ks, double weight, RowBatch& batch) {
    const auto reached_by = [&](std::span<const Index> some) {
      Count reached = 0;
      reach_.Add(
          some, box_.rows, [](Index /*column*/) { return Index{0}; },
          [&](Index /*group*/, Count outputs) { reached += outputs; });
      return static_cast<Count>(std::llround(weight * static_cast<double>(reached)));
    };
    batch.spilled += reached_by(RowWithin(workload_.a(), m, {0, box_.k.begin}));
    batch.new_outputs += reached_by(ks);
    reach_.Clear();
  }

  const Workload& workload_;
  const TilingTrace& tiles_;
  const SlabRows& a_rows_;
  RowReach reach_;
  Index slab_ = 0;
  Box box_;
  std::vector<RowOfTile> rows_;  // By k, from the tile's first.
};

}  // namespace

StaySample SampleStays(const OutputCounter& counter, const TilingTrace& tiles,
                       const Gathers& gathers, Count pes, const GangBudget& budget) {
  struct Stay {
    Count b_tile = 0;
    Count nonzeros = 0;  // Of A.
    Count multiplies = 0;
  };
  std::vector<Stay> stays;
  double nonzeros = 0;
  const TileSet& b = tiles.b->glb.tiles;
  for (Count tile = 0; tile < b.size(); ++tile) {
    Stay stay{tile, tiles.a->pe.slabs[b.grid.indices()[tile]].nonzeros};
    for (const Gathers::Row row : gathers.RowsOf(tile))
      stay.multiplies += Count{row.nonzeros} * row.reads;
    nonzeros += static_cast<double>(stay.nonzeros);
    if (stay.nonzeros > 0) stays.push_back(stay);
  }
  if (stays.empty()) return {pes, {}};

  std::vector<double> shares;
  shares.reserve(stays.size());
  for (const Stay& stay : stays) {
    shares.push_back(Ratio(stay.multiplies, counter.multiplies()) + Ratio(stay.nonzeros, nonzeros) +
                     Ratio(1, stays.size()));
  }
  const double scale = Ratio(budget.blocks, kUsualScheduleBudget);
  const auto count = static_cast<double>(stays.size());
  const double wanted =
      scale * std::clamp(kNonzerosStreamed * count / nonzeros, kFewestStays, kMostStays);
  const double draws = std::min(count, std::max(wanted, kFewestStays / 2));
  const auto rows = static_cast<Count>(scale * kRowsMultiplied / draws);
  const Count batches = std::clamp(rows, kFewestBatches, kMostBatches);
  const StayEffort effort{batches, std::max<Count>(1, rows / batches)};

  Random random(budget.seed);
  const std::vector<Drawn> drawn = DrawBySize(shares, ChanceForDraws(shares, draws), random);
  const SlabRows a_rows(counter.workload().a(), std::get<Nest>(tiles.a->cut).k);
  // Made here, since a thread that holds its meter must not start parallel work.
  if (!counter.workload().b().dense()) counter.Words();
  PerThread<StayMeter> meters;
  StaySample sample{pes, std::vector<MeasuredStay>(drawn.size())};
  ParallelFor(drawn.size(), [&](size_t i) {
    const Stay& stay = stays[drawn[i].item];
    sample.drawn[i] = {drawn[i].weight, stay.b_tile,
                       meters.Local(counter, tiles, a_rows)
                           .Measure(stay.b_tile, stay.multiplies + stay.nonzeros, pes, effort,
                                    Random(budget.seed, 1 + stay.b_tile))};
  });
  return sample;
}

}  // namespace tailors::internal::row_wise
