// The row-wise count simulator. For each row of A in each stay, it reads that row's partial outputs
// back from DRAM, merges in the rows of B that the row gathers, and writes the row of Z out again.
// Every nonzero passes through a simulated buffer, whose fills are the traffic.

#include "tailors/dataflow/row_wise/check/count_simulator.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/row_wise/check/simulated_stays.h"
#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/model/keep_policy.h"
#include "tailors/simulator/row_cache.h"
#include "tailors/simulator/served_tile.h"

namespace tailors::internal::row_wise {
namespace {

class RowWalker {
 public:
  RowWalker(Extents whole, const Architecture& machine)
      : machine_(machine),
        a_buffer_(BuffersOf(machine).glb_a),
        b_buffer_(BuffersOf(machine).glb_b),
        z_(whole.m),
        sums_(whole.n) {}

  absl::Status RunStay(const SimulatedStays::Stay& stay) {
    const bool cached = machine_.buffer == Idiom::kCache;
    RowCache<Operand> cache(machine_.capacities.glb_b);
    if (!cached) {
      TAILORS_RETURN_IF_ERROR(b_buffer_.Begin(stay.b, KeepPolicyOf(machine_).Order(stay.Reads())));
    }
    TAILORS_RETURN_IF_ERROR(a_buffer_.Begin(stay.a));
    Count streamed = 0;
    for (const std::span<const Element> stored : stay.RowsOfA()) {
      StopIfAsked();
      Operand a_row;
      TAILORS_RETURN_IF_ERROR(a_buffer_.Scan(streamed, streamed + stored.size(), a_row));
      streamed += a_row.size();
      counts_.glb_a += a_row.size();
      RowOfZ& z = z_[a_row[0].row];
      ReadBack(stay.n1, z);
      for (const Element& x : a_row) {
        const Span row = stay.RowOfB(x.k);
        if (row.size() == 0) continue;
        if (cached) {
          const auto fetch = [&] {
            counts_.dram_b += row.size();
            return Operand(stay.b.begin() + row.begin, stay.b.begin() + row.end);
          };
          for (const Element& y : cache.Read(x.k, fetch)) Merge(x, y);
          continue;
        }
        for (Index i = row.begin; i < row.end; ++i) {
          TAILORS_ASSIGN_OR_RETURN(const Element y, b_buffer_.Read(i));
          Merge(x, y);
        }
      }
      WriteOut(a_row[0].row, z);
    }
    TAILORS_RETURN_IF_ERROR(a_buffer_.End());
    return cached ? absl::OkStatus() : b_buffer_.End();
  }

  Simulation Finish() && {
    Simulation result{counts_, {}};
    result.counts.dram_a = a_buffer_.fills();
    result.counts.dram_b += b_buffer_.fills();
    for (const RowOfZ& row : z_)
      result.product.insert(result.product.end(), row.outputs.begin(), row.outputs.end());
    return result;
  }

 private:
  // One row of Z as it lies in DRAM. The outputs from `first_partial` on are in the columns of the
  // tiles `n1`, and a later slab may add to them. The outputs before those are final.
  struct RowOfZ {
    std::vector<Output> outputs;
    size_t first_partial = 0;
    Index n1 = 0;
  };

  void ReadBack(Index n1, RowOfZ& z) {
    if (std::exchange(z.n1, n1) != n1) z.first_partial = z.outputs.size();
    for (const Output& partial : std::span(z.outputs).subspan(z.first_partial)) {
      sums_[partial.n] = partial.value;
      reached_.push_back(partial.n);
      ++counts_.spilled;
    }
    z.outputs.resize(z.first_partial);
  }

  void Merge(const Element& x, const Element& y) {
    if (sums_[y.row] == 0) reached_.push_back(y.row);
    sums_[y.row] += x.value * y.value;
    ++counts_.glb_b;
    ++counts_.multiplies;
  }

  void WriteOut(Index m, RowOfZ& z) {
    std::ranges::sort(reached_);
    for (const Index n : reached_) z.outputs.push_back({m, n, std::exchange(sums_[n], 0)});
    reached_.clear();
  }

  const Architecture& machine_;
  Channel a_buffer_;
  ServedTile b_buffer_;
  NestCounts counts_;
  std::vector<RowOfZ> z_;
  std::vector<double> sums_;  // The PE's row of Z. Values are positive, so 0 means not reached.
  std::vector<Index> reached_;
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
