// The row-wise count simulator. For each row of A in each stay, it reads that row's partial outputs
// back from DRAM, merges in the rows of B that the row gathers, and writes the row of Z out again.
// Every nonzero passes through a simulated buffer, whose fills are the traffic.

#include "tailors/dataflow/row_wise/check/count_simulator.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/check/row_merger.h"
#include "tailors/dataflow/row_wise/check/simulated_stays.h"

namespace tailors::internal::row_wise {
namespace {

class RowWalker {
 public:
  RowWalker(Extents whole, const Architecture& machine)
      : machine_(machine),
        a_buffer_(GatheringBuffers(machine).glb_a),
        z_(whole.m),
        merger_(whole.n, machine.merge_ways) {}

  absl::Status RunStay(const SimulatedStays::Stay& stay) {
    ServedRows b(stay.b, stay.first_k, stay.Ks(), machine_);
    TAILORS_RETURN_IF_ERROR(a_buffer_.Begin(stay.a));
    Count streamed = 0;
    for (const std::span<const Element> stored : stay.RowsOfA()) {
      StopIfAsked();
      Operand a_row;
      TAILORS_RETURN_IF_ERROR(a_buffer_.Scan(streamed, streamed + stored.size(), a_row));
      streamed += a_row.size();
      counts_.glb_a += a_row.size();
      RowOfZ& z = z_[a_row[0].row];
      if (std::exchange(z.n1, stay.n1) != stay.n1) z.Close();
      counts_.spilled += z.partial.size();
      TAILORS_ASSIGN_OR_RETURN(const RowMerger::Merged merged, merger_.Merge(a_row, b, z.partial));
      for (const ServedRows::Gathered& gather : merged.gathers) counts_.glb_b += gather.nonzeros;
      counts_.merged += merged.partial_outputs;
    }
    TAILORS_ASSIGN_OR_RETURN(const Count fills, b.End());
    counts_.dram_b += fills;
    return a_buffer_.End();
  }

  Simulation Finish() && {
    Simulation result{counts_, {}};
    result.counts.dram_a = a_buffer_.fills();
    result.counts.multiplies = counts_.glb_b;
    for (RowOfZ& row : z_) {
      row.Close();
      result.product.insert(result.product.end(), row.finished.begin(), row.finished.end());
    }
    return result;
  }

 private:
  // One row of Z as it lies in DRAM. The `partial` outputs are in the columns of the tiles `n1`,
  // and a later slab may add to them.
  struct RowOfZ {
    void Close() {
      finished.insert(finished.end(), partial.begin(), partial.end());
      partial = std::vector<Output>();
    }

    std::vector<Output> finished;
    std::vector<Output> partial;
    Index n1 = 0;
  };

  const Architecture& machine_;
  Channel a_buffer_;
  NestCounts counts_;
  std::vector<RowOfZ> z_;
  RowMerger merger_;
};

}  // namespace

absl::StatusOr<Simulation> SimulateCounts(const Operand& a, const Operand& b, Extents whole,
                                          Extents tile, const Architecture& machine) {
  const SimulatedStays cut(a, b, whole, tile);
  RowWalker walker(whole, machine);
  for (const SimulatedStays::Stay& stay : cut.stays())
    TAILORS_RETURN_IF_ERROR(walker.RunStay(stay));
  return std::move(walker).Finish();
}

}  // namespace tailors::internal::row_wise
