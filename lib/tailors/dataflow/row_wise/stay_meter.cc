// Measures one stay of the row-wise dataflow. Each row of A that gathers anything is listed, and
// the rows are summed into batches of about equal work (RowBatch). All of that is exact. Outputs
// and spills need a symbolic product, so they may come from a sample of the rows.
//
// Rows of A are short and vary in length, so a loop for each row would often be mispredicted.
// SumMultiplies() and AddGathers() therefore loop over the nonzeros of many rows at once.
#include "tailors/dataflow/row_wise/stay_meter.h"

#include <numeric>

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/product/rows_of_b.h"

namespace tailors::internal::row_wise {
namespace {

constexpr Count kNonzerosPerBatch = 128;
constexpr Count kFewestBatches = 32;
constexpr Count kMostBatches = 128;
constexpr Count kWorkPerRun = 256;
constexpr Count kRowsSummedAtOnce = 32;
constexpr size_t kGroupOfK = 32;  // The consecutive k that share a flag in `occupied_`.
constexpr uint8_t kUnread = RowBatch::kParts;

}  // namespace

StayMeter::StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const SlabRows& a_rows,
                     Count ways)
    : workload_(counter.workload()), tiles_(tiles), a_rows_(a_rows), ways_(ways), reach_(counter) {}

MeasuredStay StayMeter::Measure(Count b_tile, Count multiplies, double draws, Random random) {
  constexpr double kWorkPerStay = 20'000;
  constexpr double kWorkPerNonzero = 3;
  constexpr double kWorkPerRow = 40;
  Begin(b_tile);
  const RowStream rows = a_rows_.Of(slab_);
  const Count nonzeros = rows.offsets[rows.size] - rows.offsets[0];
  const Count batch_work = CeilDiv(multiplies + nonzeros, std::clamp(nonzeros / kNonzerosPerBatch,
                                                                     kFewestBatches, kMostBatches));
  MeasuredStay stay;
  stay.b_tile = b_tile;
  listed_nonzeros_ = rows.offsets[0];
  runs_.clear();
  run_work_.clear();
  for (Count row = 0; rows.offsets[row] != rows.offsets[rows.size];)
    row = AddBatch(rows, row, batch_work, stay);
  AddOutputs(rows, draws, random, stay);
  work_ += kWorkPerStay + kWorkPerNonzero * static_cast<double>(nonzeros + box_.k.size()) +
           kWorkPerRow * static_cast<double>(stay.rows.size());
  return stay;
}

// Adds a batch that begins at `row` and has about so much `work`. The work of a row is its
// multiplies plus its nonzeros. Returns the row after the batch.
Count StayMeter::AddBatch(const RowStream& rows, Count row, Count work, MeasuredStay& stay) {
  StopIfAsked();
  RowBatch batch;
  const size_t listed = stay.rows.size();
  Count run_first = row;
  Count run_work = 0;
  const auto end_run = [&] {
    if (run_work > 0) {
      runs_.push_back({run_first, row, stay.batches.size()});
      run_work_.push_back({static_cast<double>(std::exchange(run_work, 0))});
    }
    run_first = row;
  };
  // A row that gathers nothing has no outputs, but may read back those of earlier slabs.
  const Count per_nonzero = slab_ > 0 ? 1 : 0;
  for (Count taken = 0; taken < work && row < rows.size;) {
    const Count first = row;
    const Count last = std::min(rows.size, row + kRowsSummedAtOnce);
    const std::span<const Index> ks = rows.Ks(first, last);
    // In a banded matrix, most rows gather nothing from a given tile, and are skipped together.
    if (taken + ks.size() < work && MissTile(ks)) {
      batch.nonzeros += ks.size();
      taken += ks.size();
      run_work += per_nonzero * ks.size();
      row = last;
      if (run_work >= kWorkPerRun || run_work == 0) end_run();
      continue;
    }
    SumMultiplies(ks);
    ends_.clear();
    while (row < last && taken < work) {
      const Count begin = rows.offsets[row];
      const Count end = rows.offsets[++row];
      const Count sums = before_[end - rows.offsets[first]] - before_[begin - rows.offsets[first]];
      const auto multiplies = static_cast<Index>(sums >> 32);
      if (multiplies > 0) {
        if (end - begin > ways_) AddLongRow(rows.RowAt(row - 1), multiplies, stay);
        ends_.push_back(end - rows.offsets[first]);
        stay.rows.push_back({static_cast<Index>(end - std::exchange(listed_nonzeros_, end)),
                             static_cast<Index>(sums), multiplies});
      }
      taken += multiplies + end - begin;
      run_work += multiplies + per_nonzero * (end - begin);
      if (run_work >= kWorkPerRun) end_run();
    }
    AddGathers(rows.Ks(first, row), batch);
    GatheringRow* const added = stay.rows.data() + (stay.rows.size() - ends_.size());
    for (size_t i = 0; i < ends_.size(); ++i)
      added[i].first_read =
          static_cast<Index>(before_[ends_[i]] - before_[i == 0 ? 0 : ends_[i - 1]]);
  }
  end_run();
  batch.rows = stay.rows.size() - listed;
  batch.multiplies = std::accumulate(batch.by_part.begin(), batch.by_part.end(), Count{0});
  stay.batches.push_back(batch);
  return row;
}

// For the row that is listed next. A row's partial outputs are counted over all of its stays, and
// each stay is given a share by its multiplies.
void StayMeter::AddLongRow(Index row, Count multiplies, MeasuredStay& stay) const {
  const PartialOutputs::Row* const all = CountsOf(tiles_).merged_by_row->Find(row);
  if (all == nullptr) return;
  const double share = all->partial_outputs * Ratio(multiplies, all->multiplies);
  stay.long_rows.push_back({stay.rows.size(), static_cast<Count>(std::llround(share))});
}

// Loads the length of each row of B's tile, and the part of the tile that the row is in.
void StayMeter::Begin(Count b_tile) {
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
void StayMeter::CutIntoParts(Count occupancy) {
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
    std::fill_n(parts_.data() + first, group.size(), part | kUnread);
    for (size_t i = 0; i < group.size() && is_past_part(after); before += group[i++]) {
      while (is_past_part(before + group[i] / 2)) ++part;
      std::fill_n(parts_.data() + first + i, group.size() - i, part | kUnread);
    }
    before = after;
  }
}

// True only if B's tile has no row at any of `ks`. It tests whole groups of k, so it can be false
// even then.
bool StayMeter::MissTile(std::span<const Index> ks) const {
  return std::ranges::none_of(
      ks, [&](Index k) { return occupied_[(k - box_.k.begin) / kGroupOfK] != 0; });
}

// Fills `before_` for the nonzeros of A whose columns are `ks`.
void StayMeter::SumMultiplies(std::span<const Index> ks) {
  before_.resize(std::max(before_.size(), ks.size() + 1));
  Count* before = before_.data();
  Count sum = *before = 0;
  const Index first = box_.k.begin;
  for (const Index k : ks) {
    const Count nonzeros = nonzeros_[k - first];
    *++before = sum += nonzeros << 32 | (nonzeros != 0 ? 1U : 0U);
  }
}

// Adds to `batch` the gathers of the nonzeros of A whose columns are `ks`. It overwrites `before_`
// with the sums of what they are the first to read.
void StayMeter::AddGathers(std::span<const Index> ks, RowBatch& batch) {
  const uint32_t* const nonzeros_of = nonzeros_.data();
  uint8_t* const parts = parts_.data();
  const Index first = box_.k.begin;
  Count words = 0;
  Count first_read = 0;
  Count* before = before_.data();
  for (const Index k : ks) {
    const Count nonzeros = nonzeros_of[k - first];
    const uint8_t part = parts[k - first];
    words += WordsOfGather(nonzeros);
    *++before = first_read += nonzeros * (part / kUnread);
    batch.by_part[parts[k - first] = part % kUnread] += nonzeros;
  }
  batch.glb_words += words;

  batch.nonzeros += ks.size();
}

// Outputs that earlier slabs reached are spills, and those that only this slab reaches are new.
OutputShare StayMeter::OutputsOf(const RowStream& rows, const Run& run) {
  constexpr double kWorkPerGather = 15;
  StopIfAsked();
  const auto reached_by = [&](std::span<const Index> ks) {
    Count reached = 0;
    reach_.Add(
        ks, box_.rows, [](Index /*column*/) { return Index{0}; },
        [&](Index /*group*/, Count outputs) { reached += outputs; });
    work_ += kWorkPerGather * static_cast<double>(ks.size()) + static_cast<double>(reached);
    return static_cast<double>(reached);
  };
  OutputShare share;
  for (Count row = run.first; row < run.last; ++row) {
    const std::span<const Index> ks = rows.Ks(row, row + 1);
    if (ks.empty()) continue;
    if (slab_ > 0)
      share.spilled += reached_by(RowWithin(workload_.a(), rows.RowAt(row), {0, box_.k.begin}));
    share.fresh += reached_by(ks);
    reach_.Clear();
  }
  return share;
}

void StayMeter::AddOutputs(const RowStream& rows, double draws, Random& random,
                           MeasuredStay& stay) {
  std::vector<OutputShare> shares(stay.batches.size());
  stay.sampled_within = !ShareOutOutputs(
      run_work_, draws, random, [&](size_t i) { return OutputsOf(rows, runs_[i]); },
      [&](size_t i, OutputShare share) { shares[runs_[i].batch] += share; });
  CarriedRounding round_fresh;
  CarriedRounding round_spilled;
  for (size_t i = 0; i < shares.size(); ++i) {
    stay.batches[i].new_outputs = round_fresh(shares[i].fresh);
    stay.batches[i].spilled = round_spilled(shares[i].spilled);
    stay.batches[i].output_noise = std::llround(shares[i].noise);
  }
}

}  // namespace tailors::internal::row_wise
