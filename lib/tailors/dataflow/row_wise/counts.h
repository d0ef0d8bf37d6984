// What the row-wise dataflow counts from the matrix: how B's rows are read, and a sample of its
// stays.
#ifndef TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_
#define TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tailors/base/buffer.h"
#include "tailors/base/memo.h"
#include "tailors/dataflow/gathering/gathered_rows.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/model/accuracy.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/sample_level.h"
#include "tailors/model/timing.h"
#include "tailors/product/partial_outputs.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::row_wise {

// How the rows of B's GLB tiles are read. These counts hold for buffers of any kind and capacity.
struct Gathers {
  using Row = GatheredRow;

  // The reads that hit in a cache of `distance` nonzeros, and miss in any smaller one.
  struct Reuse {
    Count distance = 0;
    Count reads = 0;
    Count nonzeros = 0;  // The total that those reads gather.
  };

  std::span<const Row> RowsOf(Count tile) const {
    return std::span(rows).subspan(first_row[tile], first_row[tile + 1] - first_row[tile]);
  }

  // Empty if the order of the reads was not kept.
  std::span<const Index> KsOf(Count tile) const {
    return ks.empty() ? std::span(ks) : std::span(ks).subspan(first_row[tile], RowsOf(tile).size());
  }

  std::vector<Count> first_row;  // Where each tile starts in `rows`, and then the end.
  Buffer<Row> rows;              // In rising order of k within a tile.
  // For each tile, its reuses in rising order of distance. Empty if reuses were not counted.
  std::vector<std::vector<Reuse>> reuses;

  // The order of the reads, for a cache whose misses the reuses do not give. Both lists count k
  // from the first of its slab, and are empty if the order was not kept.
  std::vector<Index> ks;                    // For each of `rows`.
  std::vector<std::vector<Index>> streams;  // For each slab, the columns of A's nonzeros in order.
  // What has been worked out from that order, by tile, cache and burst.
  using RefetchMemo = Memo<std::tuple<Count, CacheSpec, RowFetches>, Refetches>;
  std::shared_ptr<RefetchMemo> refetches = std::make_shared<RefetchMemo>();
};

// The traffic during the stay of one tile of B.
struct StayTraffic : GatherTraffic {
  Fetches dram_a{};
  double glb_read_bytes = 0;  // The bytes read from the GLB: A's, and whole words for each gather.
};

// The measures of work in some stays that set their chance of being drawn.
struct StaySize {
  Count stays = 0;
  Count multiplies = 0;
  Count a_nonzeros = 0;  // The nonzeros of A that stream past.
};

// The sums over all stays, on one machine.
struct StaySums {
  // The stays in some consecutive rows of B's tiles.
  struct Group {
    Span tile_rows;
    StaySize size;
  };

  StayTraffic all;  // Only the members that the whole run's traffic needs.
  std::vector<Group> groups;
  std::vector<StayTraffic> by_tile;  // Empty if B has very many tiles.
};

// A row of A that gathers something from one tile of B.
struct GatheringRow {
  Index nonzeros = 0;  // Its own, and those of the rows just before it that gather nothing.
  Index gathers = 0;
  Index multiplies = 0;
  Index first_read = 0;  // The nonzeros of B that it is the first to gather.
};

// Some consecutive rows of A, as they pass one tile of B.
struct RowBatch {
  static constexpr size_t kParts = 8;

  Count rows = 0;  // How many entries of MeasuredStay::rows are its own.
  Count nonzeros = 0;
  Count multiplies = 0;
  // The words that its gathers read from the GLB, at the default widths. See stay_load.cc for
  // others.
  Count glb_words = 0;

  // The outputs that the batch reaches for the first time, and the partial outputs that it reads
  // back from DRAM. The noise is that of OutputShare.
  Count new_outputs = 0;
  Count spilled = 0;
  int64_t output_noise = 0;

  // The batch's multiplies, by which eighth of B's tile they read. This shows how many of them read
  // the bumped part, whatever the capacity.
  std::array<Count, kParts> by_part{};
};

// A row that is merged in more than one round.
struct LongRow {
  Count place = 0;  // In MeasuredStay::rows.
  Count partial_outputs = 0;
};

struct MeasuredStay {
  double weight = 1;  // How many stays of the whole run this one stands for.
  Count b_tile = 0;
  bool sampled_within = false;  // Whether its outputs come from a sample.
  std::vector<RowBatch> batches;
  Buffer<GatheringRow> rows;
  std::vector<LongRow> long_rows{};  // In rising order of place.
};

struct StaySample {
  SampleLevel level;
  double work = 0;  // What it took to measure.
  std::vector<MeasuredStay> drawn;
};

struct Counts : DataflowCounts {
  Count Merged() const { return merged.value_or(Estimate()).value; }

  Count effectual_rows = 0;  // The rows of A and of B that take part in a multiply.
  // Only one of these two is set. The sums take little memory, but hold only for the machine that
  // the counts were made for.
  std::shared_ptr<const Gathers> gathers;
  std::shared_ptr<const StaySums> sums;
  std::vector<std::shared_ptr<const StaySample>> samples;  // In rising order of level.
  Accuracy accuracy;                                       // How far they are refined.
  // The schedule of the one machine that these counts were made for. It takes the place of
  // `samples`, unless CountPlan::KeepsSamples().
  std::optional<ScheduledCycles> timed;
  bool rows_guessed = false;  // True for a trace of format 2, which did not list the rows.
  // The partial outputs that long rows leave between their rounds. A trace of an older release has
  // no count of them.
  std::optional<Estimate> merged;
  std::shared_ptr<const PartialOutputs> merged_by_row;  // For drawing samples. Not stored in files.
};

// The counts of a trace, which must have passed this dataflow's CheckTrace().
inline const Counts& CountsOf(const TilingTrace& trace) { return *trace.counts_as<Counts>(); }

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_COUNTS_H_
