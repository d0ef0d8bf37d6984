// Lists each row of A that gathers anything in one stay, and sums the rows into batches of about
// equal work. A row's work is its multiplies plus its nonzeros.
//
// Rows of A are short and vary in length, so a loop for each row would often be mispredicted. The
// gathers of many rows are therefore found and summed at once. Each row's figures are then
// differences of those running sums.
#include "tailors/dataflow/row_wise/stay_lister.h"

#include <numeric>
#include <optional>

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/row_finder.h"

namespace tailors::internal::row_wise {
namespace {

constexpr Count kNonzerosPerBatch = 128;
constexpr Count kFewestBatches = 32;
constexpr Count kMostBatches = 128;
constexpr Count kWorkPerRun = 256;
constexpr Index kRowsAtOnce = 256;

class StayLister {
 public:
  StayLister(const TileOfB& tile, const RowStream& stream, Count ways)
      : stream_(stream),
        ways_(ways),
        per_nonzero_(tile.slab > 0 ? 1 : 0),
        finder_(tile.ks, tile.box.k),
        nonzeros_(tile.rows.size()),
        listed_end_(stream.offsets[0]) {
    Count occupancy = 0;
    Count multiplies = 0;
    Count gathers = 0;
    for (size_t i = 0; i < tile.rows.size(); ++i) {
      const GatheredRow row = tile.rows[i];
      nonzeros_[i] = row.nonzeros | kUnread;
      occupancy += row.nonzeros;
      multiplies += Count{row.nonzeros} * row.reads;
      gathers += row.reads;
    }
    CutIntoParts(tile.rows, occupancy);
    const Count nonzeros = stream.Ks(0, stream.size).size();
    work_of_a_batch_ = CeilDiv(multiplies + nonzeros, std::clamp(nonzeros / kNonzerosPerBatch,
                                                                 kFewestBatches, kMostBatches));
    stay_.rows.reserve(std::min(gathers, stream.size));
  }

  ListedStay Run() && {
    const auto size = static_cast<Index>(stream_.size);
    for (Index first = 0; first < size; first += kRowsAtOnce) {
      StopIfAsked();
      AddRows({first, std::min(size, first + kRowsAtOnce)});
    }
    if (batch_work_ > 0) EndBatch(size);
    return std::move(stay_);
  }

 private:
  static constexpr uint32_t kUnread = uint32_t{1} << 31;

  // Running sums over some gathers. Only differences within one row of A are used, and those fit.
  struct Sums {
    uint32_t multiplies = 0;
    uint32_t first_read = 0;
  };

  // Cuts the tile into RowBatch::kParts parts of about equal occupancy. A row belongs to the part
  // that holds its middle nonzero.
  void CutIntoParts(std::span<const GatheredRow> rows, Count occupancy) {
    parts_.resize(rows.size());
    Count before = 0;
    uint8_t part = 0;
    for (size_t i = 0; i < rows.size(); before += rows[i++].nonzeros) {
      const Count middle = before + rows[i].nonzeros / 2;
      while (middle * RowBatch::kParts >= (part + Count{1}) * (occupancy + 1)) ++part;
      parts_[i] = part;
    }
  }

  // Sets `places_`, `gathers_before_` and `sums_` for the nonzeros of A in the columns `ks`.
  void FindGathers(std::span<const Index> ks) {
    gathers_before_.resize(std::max(gathers_before_.size(), ks.size() + 1));
    places_ = finder_.PlacesOf(
        ks, [before = gathers_before_.data()](Index listed) mutable { *++before = listed; });
    for (const Index place : places_) {
      __builtin_prefetch(&nonzeros_[place]);
      __builtin_prefetch(&parts_[place]);
    }
    sums_.resize(std::max(sums_.size(), places_.size() + 1));
    uint32_t* const nonzeros_of = nonzeros_.data();
    Sums* next = sums_.data();
    Sums sums;
    for (const Index place : places_) {
      const uint32_t unread = nonzeros_of[place] / kUnread;
      const uint32_t nonzeros = nonzeros_of[place] &= ~kUnread;
      *++next = sums = {sums.multiplies + nonzeros, sums.first_read + nonzeros * unread};
    }
  }

  // Adds the gathers at these places of `places_` to the batch.
  void AddGathers(Span gathers) {
    Count words = 0;
    for (Index i = gathers.begin; i < gathers.end; ++i) {
      const uint32_t nonzeros = sums_[i + 1].multiplies - sums_[i].multiplies;
      words += WordsOfGather(nonzeros);
      batch_.by_part[parts_[places_[i]]] += nonzeros;
    }
    batch_.glb_words += words;
  }

  void AddRows(Span rows) {
    const std::span<const Index> ks = stream_.Ks(rows.begin, rows.end);
    FindGathers(ks);
    // In a banded matrix, most rows gather nothing from a given tile, and are skipped together.
    if (places_.empty() && batch_work_ + ks.size() < work_of_a_batch_ && per_nonzero_ == 0) {
      batch_work_ += ks.size();
      return EndRun(rows.end);
    }
    size_t listed = stay_.rows.size();
    stay_.rows.resize(std::min(listed + rows.size(), stay_.rows.capacity()));
    const Count base = stream_.offsets[rows.begin];
    Index added = 0;  // The gathers that have been added to a batch.
    Index before = 0;
    for (Index row = rows.begin; row < rows.end; ++row) {
      const Count end = stream_.offsets[row + 1];
      const Count nonzeros = end - stream_.offsets[row];
      const Index after = gathers_before_[end - base];
      const Index multiplies = sums_[after].multiplies - sums_[before].multiplies;
      if (nonzeros > ways_ && multiplies > 0)
        stay_.long_rows.push_back({listed, stream_.RowAt(row)});
      // Each row is written whether or not it gathers anything, which spares a branch.
      if (listed < stay_.rows.size()) {
        stay_.rows[listed] = {static_cast<Index>(end - listed_end_), after - before, multiplies,
                              sums_[after].first_read - sums_[before].first_read};
      }
      listed += multiplies > 0 ? 1 : 0;
      listed_end_ = multiplies > 0 ? end : listed_end_;
      before = after;
      run_work_ += multiplies + per_nonzero_ * nonzeros;
      batch_work_ += multiplies + nonzeros;
      if (run_work_ >= kWorkPerRun) EndRun(row + 1);
      if (batch_work_ < work_of_a_batch_) continue;
      AddGathers({std::exchange(added, after), after});
      listed_ = listed;
      EndBatch(row + 1);
    }
    AddGathers({added, before});
    stay_.rows.resize(listed_ = listed);
  }

  void EndRun(Index end) {
    if (run_work_ > 0) {
      stay_.runs.push_back({{run_begin_, end}, static_cast<Index>(stay_.batches.size())});
      stay_.run_work.push_back({static_cast<double>(std::exchange(run_work_, 0))});
    }
    run_begin_ = end;
  }

  void EndBatch(Index end) {
    EndRun(end);
    batch_.multiplies = std::reduce(batch_.by_part.begin(), batch_.by_part.end());
    batch_.nonzeros = std::exchange(batch_work_, 0) - batch_.multiplies;
    batch_.rows = listed_ - std::exchange(listed_in_batches_, listed_);
    stay_.batches.push_back(std::exchange(batch_, {}));
  }

  const RowStream& stream_;
  Count ways_;
  // A run's work for each nonzero. In a later slab, a row that gathers nothing has no new outputs,
  // but may read back those of earlier slabs.
  Count per_nonzero_;
  Count work_of_a_batch_ = 0;
  RowFinder finder_;
  // For each row of the tile: its nonzeros, with kUnread set until it is gathered; and its part.
  Buffer<uint32_t> nonzeros_;
  Buffer<uint8_t> parts_;

  // These three describe the rows that are being added.
  std::span<const Index> places_;      // Of the row of B that each gather reads.
  std::vector<Index> gathers_before_;  // For each nonzero of A, and then for the end.
  std::vector<Sums> sums_;             // Before each gather, and then of all.

  ListedStay stay_;
  Count listed_end_;  // Where the last listed row ends among the stream's nonzeros.
  Count listed_ = 0;
  Count listed_in_batches_ = 0;
  RowBatch batch_;
  Count batch_work_ = 0;
  Index run_begin_ = 0;
  Count run_work_ = 0;
};

}  // namespace

ListedStay ListStay(const TilesOfB& b, Count b_tile, const RowStream& stream, Count ways) {
  // The lister copies what it needs, so the tile's rows are freed before the long part begins.
  std::optional<StayLister> lister;
  b.VisitOne(b_tile, [&](const TileOfB& tile) { lister.emplace(tile, stream, ways); });
  return lister ? std::move(*lister).Run() : ListedStay();
}

}  // namespace tailors::internal::row_wise
