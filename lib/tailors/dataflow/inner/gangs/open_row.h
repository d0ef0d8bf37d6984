#ifndef TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_
#define TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_

#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "tailors/product/row_reach.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// How many stays of A's tiles begin with each number of partial outputs open.
using StaysByOutputs = absl::flat_hash_map<Count, Count>;

// For each PE slab, the GLB rows in which B has a tile of it.
std::vector<std::vector<Index>> GlbRowsBySlab(const OperandTrace& b);

// What shows that a row of blocks cannot overflow in a GLB slab.
struct KnownRoom {
  Count outputs = 0;           // 0 if none is known.
  Buffer<Index> longest_part;  // For each row of B, its most nonzeros in one GLB tile.
};

KnownRoom RoomOf(const OutputCounter& counter, const TilingTrace& trace, Count outputs);

// What one row of blocks has open.
struct RowLevels {
  StaysByOutputs stays;
  double variance = 0;  // Of the sum of all its levels, where those are estimates.
};

// How a row of blocks may be estimated from single multiplies.
struct RowEffort {
  double draws = 0;
  // The cost of counting it, which a sample must stay below. 0 for no sample.
  double exact_steps = 0;
  Random random{0};
};

// Finds the open outputs of one row of blocks at a time. Each thread needs its own.
class OpenOutputCounter {
 public:
  OpenOutputCounter(const OutputCounter& counter, const TilingTrace& trace,
                    const std::vector<std::vector<Index>>& b_rows_by_slab, MultiplyNumbers numbers,
                    const KnownRoom& room);

  RowLevels CountRow(Index block_row, RowEffort effort);

 private:
  Count DrawFresh(Index block_row, RowEffort effort);
  double DrawEvery(Count stride, Span rows, Random& random);
  void BoundOpenOutputs(Index block_row);
  bool HasRoom(Index slab) const;
  void CountFresh(Index block_row);
  void Reach(Index slab, std::span<const Index> ks);

  const Workload& workload_;
  const KnownRoom& room_;
  MultiplyNumbers numbers_;
  std::optional<MultiplyDrawer> drawer_;
  const OperandTrace& a_;
  Axis n_;
  const std::vector<std::vector<Index>>& b_rows_by_slab_;
  RowReach reach_;
  std::vector<Count> first_of_slab_;  // These two are by slab, for the row of blocks in hand.
  std::vector<bool> is_last_;         // In its GLB tile.
  std::vector<Count> most_open_;  // By GLB slab: a bound on that row's, in any pair of GLB tiles.
  std::vector<Count> fresh_;
  std::vector<Count> open_;          // These two are by n1.
  std::vector<double> open_so_far_;  // The sum of its levels in the pair of GLB tiles in hand.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_
