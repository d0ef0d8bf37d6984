// What the outer product counts from the matrix. It all holds for one value of `merge.ways`, and
// for any other hardware.
#ifndef TAILORS_DATAFLOW_OUTER_COUNTS_H_
#define TAILORS_DATAFLOW_OUTER_COUNTS_H_

#include <memory>
#include <optional>
#include <vector>

#include "tailors/base/memo.h"
#include "tailors/dataflow/gathering/gathered_rows.h"
#include "tailors/dataflow/gathering/row_load.h"
#include "tailors/dataflow/outer/rules.h"
#include "tailors/model/accuracy.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/sample_level.h"
#include "tailors/model/timing.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::outer {

// Some consecutive work of a phase.
struct Batch {
  Count steps() const { return multiplies + read_back; }

  Count a_nonzeros = 0;
  Count reads = 0;  // The nonzeros of A that gather a nonempty row of B.
  Count multiplies = 0;
  Count partial_rows = 0;  // The partial rows that come back from DRAM.
  Count read_back = 0;     // The nonzeros of those partial rows.
  Count written = 0;       // Partial outputs. The last phase writes Z instead: see OutputSample.
  Count rows = 0;  // In the phase that only merges, how many of Phases::merged_rows are its own.
};

struct Phase {
  PhaseKind kind = PhaseKind::kRound;
  std::vector<Batch> batches;
};

struct Phases {
  Index RepeatsOf(size_t read) const { return repeats.empty() ? 1 : repeats[read]; }

  void SetReads(std::vector<Index> listed) {
    const auto owned = std::make_shared<const std::vector<Index>>(std::move(listed));
    reads = *owned;
    owner_of_reads = owned;
  }

  std::vector<Phase> all;  // There is at least one.
  // The row of B for each read, through all the phases, and the nonzeros of each row of B.
  std::span<const Index> reads;
  std::vector<Index> row_nonzeros;
  // Keeps `reads` alive. It is a list, or the workload if they are A's own indices.
  std::shared_ptr<const void> owner_of_reads;
  // Under merge.ways=1, all reads of a row of B are consecutive. `reads` then lists the row once,
  // and this says how often it is read.
  std::vector<Index> repeats;
  // Under merge.ways=1, each row of Z that is not empty: its partial rows, and their nonzeros.
  std::vector<StreamedRow> merged_rows;
  Count a_nonzeros = 0;
  Count a_fibers = 0;
  Count effectual_rows = 0;  // The fibers of A and the rows of B that take part in a multiply.
  // The row of A after each batch of the last phase, for drawing samples. Not stored in files.
  std::vector<Index> last_batch_ends;
};

// How the outputs of Z are shared among the batches of the last phase.
struct OutputSample {
  struct Share {
    Count outputs = 0;
    int64_t noise = 0;  // See OutputShare::noise.
  };

  SampleLevel level;
  double work = 0;  // What it took to measure.
  bool exact = true;
  std::vector<Share> by_batch;
};

// The traffic and the misses of the reads of B, for one configuration of the GLB.
struct GatheredB {
  struct OfBatch {
    Count missed = 0;  // In nonzeros.
    Count words = 0;
    // If a chunk began at each multiply: how many of those chunks would include the start of a
    // read, and how many a miss. They give ChunkedBatch::with_a and ChunkedBatch::with_misses.
    Count near_reads = 0;
    Count near_misses = 0;
  };

  GatherTraffic traffic;
  std::vector<std::vector<OfBatch>> by_phase;
};

// All that a GatheredB depends on, beside the phases.
using GatherKey = std::pair<GatherSpec, Count>;

struct Counts : DataflowCounts {
  using GatherMemo = Memo<GatherKey, std::shared_ptr<const GatheredB>>;

  std::shared_ptr<const Phases> phases;
  std::shared_ptr<GatherMemo> gathered = std::make_shared<GatherMemo>();
  std::vector<std::shared_ptr<const OutputSample>> samples;  // In rising order of level.
  Accuracy accuracy;                                         // How far they are refined.
  // The schedule of the one machine that these counts were made for. It takes the place of
  // `samples`, unless CountPlan::KeepsSamples().
  std::optional<ScheduledCycles> timed;
};

// The counts of a trace, which must have passed this dataflow's CheckTrace().
inline const Counts& CountsOf(const TilingTrace& trace) { return *trace.counts_as<Counts>(); }

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_COUNTS_H_
