// Measures a sample of the row-wise dataflow's stays, from which stay_time.cc estimates the cycles.
//
// A stay's chance of being drawn grows with its multiplies and with the nonzeros of A that stream
// past it. For each drawn stay, the rows of A are dealt in order to the first free PE, as if data
// took no time to come, and are summed into batches of about equal work (RowBatch). Multiplies, GLB
// words and the PEs' times are exact. Outputs and spills need a symbolic product, so they are
// estimated from rows that are picked at even intervals of work.

#include "tailors/dataflow/row_wise/stay_sampler.h"

#include <numeric>

#include "tailors/base/weighted_sample.h"
#include "tailors/dataflow/row_wise/row_dealer.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/product/row_reach.h"
#include "tailors/product/rows_of_b.h"

namespace tailors::internal::row_wise {
namespace {

// The size of the sample at the default `schedule_budget`. It grows in proportion to the budget.
// Enough stays are drawn to stream about kNonzerosStreamed nonzeros of A, within the two limits.
constexpr double kNonzerosStreamed = 4e6;
constexpr double kFewestStays = 16;
constexpr double kMostStays = 192;
// The rows of A, over all drawn stays, whose outputs are counted.
constexpr double kRowsMultiplied = 1536;

// The limits on the batches of one stay, whatever the budget.
constexpr Count kFewestBatches = 8;
constexpr Count kMostBatches = 128;

// How finely each stay is measured.
struct StayEffort {
  Count batches = 1;
  Count rows_per_batch = 1;  // About how many rows of a batch have their outputs counted.
};

// Measures stays. Each thread needs its own.
class StayMeter {
 public:
  StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const SlabRows& a_rows,
            Count b_nonzero_bytes)
      : workload_(counter.workload()),
        tiles_(tiles),
        a_rows_(a_rows),
        reach_(counter),
        b_nonzero_bytes_(b_nonzero_bytes) {}

  // Cuts the stay of `b_tile` into batches with about equal shares of its `work`. The work of a row
  // of A is its multiplies plus its nonzeros.
  std::vector<RowBatch> Measure(Count b_tile, Count work, Count pes, StayEffort effort,
                                Random random) {
    Begin(b_tile);
    const RowStream rows = a_rows_.Of(slab_);
    std::vector<RowBatch> batches;
    RowDealer dealer(pes);
    const Count batch_work = CeilDiv(work, effort.batches);
    // A row's outputs are counted each time that `due` has gathered another `stride` of work.
    const Count stride = CeilDiv(batch_work, effort.rows_per_batch);
    Count due = random.Below(stride);
    // `before_` covers the rows up to `summed_end`, starting at the nonzero `summed_from`.
    Count summed_end = 0;
    Count summed_from = 0;
    for (Count row = 0; rows.offsets[row] != rows.offsets[rows.size];) {
      RowBatch batch;
      Count first = row;  // The first row whose gathers are not yet in the batch.
      const Count start = dealer.NextStart();
      for (Count taken = 0; taken < batch_work && row < rows.size;) {
        if (row == summed_end) {
          AddGathers(rows.Ks(std::exchange(first, row), row), batch);
          summed_end = std::min(rows.size, row + kRowsSummedAtOnce);
          summed_from = rows.offsets[row];
          const std::span<const Index> ks = rows.Ks(row, summed_end);
          // Rows that gather nothing are skipped together, unless the batch ends or a row is due to
          // be picked among them. In a banded matrix, most rows gather nothing from a given tile.
          if (taken + ks.size() < batch_work && due + ks.size() < stride && MissTile(ks)) {
            batch.nonzeros += ks.size();
            taken += ks.size();
            due += ks.size();
            first = row = summed_end;
            continue;
          }
          SumMultiplies(ks);
        }
        const Count multiplies =
            before_[rows.offsets[row + 1] - summed_from] - before_[rows.offsets[row] - summed_from];
        if (multiplies > 0) batch.finish = std::max(batch.finish, dealer.Deal(multiplies) - start);
        const Count own = multiplies + rows.offsets[row + 1] - rows.offsets[row];
        taken += own;
        if (due += std::min(own, stride); due >= stride) {
          due -= stride;
          AddOutputs(rows.RowAt(row), rows.Ks(row, row + 1), std::max(1.0, Ratio(stride, own)),
                     batch);
        }
        ++row;
      }
      batch.span = dealer.NextStart() - start;
      AddGathers(rows.Ks(first, row), batch);
      batch.multiplies = std::accumulate(batch.by_part.begin(), batch.by_part.end(), Count{0});
      batches.push_back(batch);
    }
    return batches;
  }

 private:
  static constexpr Count kRowsSummedAtOnce = 32;
  static constexpr size_t kGroupOfK = 32;  // The consecutive k that share a flag in `occupied_`.

  // Rows of A are short and vary in length, so a loop for each row would often be mispredicted.
  // SumMultiplies() and AddGathers() therefore loop over the nonzeros of many rows at once.

  // Loads the length of each row of B's tile, and the part of the tile that the row is in.
  void Begin(Count b_tile) {
    const TileSet& b = tiles_.b->glb.tiles;
    slab_ = b.grid.indices()[b_tile];
    box_ = std::get<Nest>(tiles_.b->cut).BoxOf(b.grid.RowAt(b_tile), slab_);
    if (!workload_.b().dense() && box_.k.size() == workload_.k()) {
      nonzeros_.assign(box_.k.size(), 0);
      for (const Index k : workload_.b().Rows(box_.rows.begin, box_.rows.end)) ++nonzeros_[k];
    } else {
      const RowsOfB b_rows(workload_);
      nonzeros_.resize(box_.k.size());
      for (Index k = box_.k.begin; k < box_.k.end; ++k)
        nonzeros_[k - box_.k.begin] = static_cast<uint32_t>(b_rows.Within(k, box_.rows).size);
    }
    CutIntoParts(b.occupancy[b_tile]);
  }

  // Cuts B's tile into RowBatch::kParts parts of about equal occupancy, and fills `parts_` and
  // `occupied_`. A row belongs to the part that holds its middle nonzero.
  void CutIntoParts(Count occupancy) {
    occupied_.resize(CeilDiv(nonzeros_.size(), kGroupOfK));
    parts_.resize(nonzeros_.size());
    Count before = 0;
    uint8_t part = 0;
    const auto is_past_part = [&](Count place) {
      return place * RowBatch::kParts >= (part + Count{1}) * (occupancy + 1);
    };
    for (size_t first = 0; first < nonzeros_.size(); first += kGroupOfK) {
      const auto group =
          std::span(nonzeros_).subspan(first, std::min(kGroupOfK, nonzeros_.size() - first));
      const Count after = before + std::accumulate(group.begin(), group.end(), uint32_t{0});
      occupied_[first / kGroupOfK] = after != before ? 1 : 0;
      std::fill_n(parts_.data() + first, group.size(), part);
      for (size_t i = 0; i < group.size() && is_past_part(after); before += group[i++]) {
        while (is_past_part(before + group[i] / 2)) ++part;
        std::fill_n(parts_.data() + first + i, group.size() - i, part);
      }
      before = after;
    }
  }

  // True only if B's tile has no row at any of `ks`. It tests whole groups of k, so it can be false
  // even then.
  bool MissTile(std::span<const Index> ks) const {
    return std::ranges::none_of(
        ks, [&](Index k) { return occupied_[(k - box_.k.begin) / kGroupOfK] != 0; });
  }

  // Fills `before_` for the nonzeros of A whose columns are `ks`.
  void SumMultiplies(std::span<const Index> ks) {
    before_.resize(std::max(before_.size(), ks.size() + 1));
    Count* before = before_.data();
    Count sum = *before = 0;
    const Index first = box_.k.begin;
    for (const Index k : ks) *++before = sum += nonzeros_[k - first];
  }

  // Adds to `batch` the gathers of the nonzeros of A whose columns are `ks`.
  void AddGathers(std::span<const Index> ks, RowBatch& batch) const {
    Count words = 0;
    for (const Index k : ks) {
      const Count nonzeros = nonzeros_[k - box_.k.begin];
      words += WordsOfGather(nonzeros, b_nonzero_bytes_);
      batch.by_part[parts_[k - box_.k.begin]] += nonzeros;
    }
    batch.glb_words += words;
    batch.nonzeros += ks.size();
  }

  // Adds the outputs of row `m` to `batch`, `weight` times over. Outputs that earlier slabs reached
  // are spills, and those that only this slab's `ks` reach are new.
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
  Count b_nonzero_bytes_;
  Index slab_ = 0;
  Box box_;
  // For each k of B's tile, counted from the tile's first: the nonzeros in that row, and the part
  // of the tile that the row is in.
  Buffer<uint32_t> nonzeros_;
  Buffer<uint8_t> parts_;
  std::vector<uint8_t> occupied_;  // For each group of k: whether the tile has a row there.
  // Prefix sums of the multiplies, over the nonzeros of up to kRowsSummedAtOnce rows of A.
  std::vector<Count> before_;
};

}  // namespace

StaySample SampleStays(const OutputCounter& counter, const TilingTrace& tiles,
                       const Gathers& gathers, Count pes, Count b_nonzero_bytes,
                       const SampleBudget& budget) {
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
  std::vector<bool> slabs(b.grid.cols());
  for (const Drawn each : drawn) slabs[b.grid.indices()[stays[each.item].b_tile]] = true;
  const SlabRows a_rows(counter.workload().a(), std::get<Nest>(tiles.a->cut).k, slabs);
  // Builds B's bitmaps before the parallel loop. Building them is parallel work itself, which a
  // thread must not start while it is using its StayMeter.
  if (!counter.workload().b().dense()) counter.Words();
  PerThread<StayMeter> meters;
  StaySample sample{pes, std::vector<MeasuredStay>(drawn.size())};
  ParallelFor(drawn.size(), [&](size_t i) {
    const Stay& stay = stays[drawn[i].item];
    sample.drawn[i] = {drawn[i].weight, stay.b_tile,
                       meters.Local(counter, tiles, a_rows, b_nonzero_bytes)
                           .Measure(stay.b_tile, stay.multiplies + stay.nonzeros, pes, effort,
                                    Random(budget.seed, 1 + stay.b_tile))};
  });
  return sample;
}

}  // namespace tailors::internal::row_wise
