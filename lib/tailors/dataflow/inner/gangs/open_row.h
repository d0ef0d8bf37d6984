#ifndef TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_
#define TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_

#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "tailors/product/fresh_outputs.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// For each *level*, or number of open partial outputs, how many stays of A's PE tiles begin at that
// level.
using StaysByOutputs = absl::flat_hash_map<Count, Count>;

// For each PE slab, the rows of B's GLB tiles (values of n1) that have a PE tile in that slab.
Pattern GlbRowsBySlab(const OperandTrace& b);

// What is needed to prove cheaply that a row of blocks cannot overflow in a GLB slab, so that its
// open outputs there need not be counted.
struct KnownRoom {
  // The partial outputs for which each row of blocks is sure to have room. 0 turns the proof off.
  Count outputs = 0;
  // For each row k of B, the most nonzeros that it has in any one GLB tile.
  Buffer<Index> longest_part;
};

// Prepares that proof for a room of `outputs`, unless it would seldom succeed.
KnownRoom RoomOf(const OutputCounter& counter, const TilingTrace& trace, Count outputs);

// The open outputs of one row of blocks, or of its part in one GLB slab.
struct RowLevels {
  double weight = 1;  // 1 / the chance of that slab's being drawn.
  StaysByOutputs stays;
  double variance = 0;  // Of the sum of the levels of all its stays. 0 if they are exact.
};

// The size of the sample of multiplies from which a row of blocks may be estimated.
struct RowEffort {
  double draws = 0;
  // What counting the row exactly would cost. A sample is used only if it is cheaper, so 0 rules it
  // out.
  double exact_steps = 0;
  // How many of its GLB slabs may stand for a costly row that no sample of multiplies suits. 0
  // rules that out.
  double glb_slabs = 0;
  Random random{0};
};

// Finds the open outputs of one row of blocks at a time. Each thread needs its own.
class OpenOutputCounter {
 public:
  // The tiles of K in `plan` must be the PE slabs, and its groups B's rows of GLB tiles.
  OpenOutputCounter(const OutputCounter& counter, const TilingTrace& trace, const FreshPlan& plan,
                    const Pattern& b_rows_by_slab, MultiplyNumbers numbers, const KnownRoom& room);

  // Calls take() once for the whole row, or once for each GLB slab that is drawn.
  void CountRow(Index block_row, RowEffort effort, absl::FunctionRef<void(const RowLevels&)> take);
  // See FreshOutputs::EndTask().
  Count EndTask() { return outputs_.EndTask(); }

 private:
  Span KOf(std::span<const Index> slabs) const;
  void NumberStays(std::span<const Index> slabs);
  void CountSomeGlbSlabs(Span rows, std::span<const Index> slabs, RowEffort effort,
                         absl::FunctionRef<void(const RowLevels&)> take);
  const RowLevels& CountExactly(Span rows, std::span<const Index> slabs);
  const RowLevels& SumLevels(std::span<const Index> slabs, Count stride);
  Count DrawFresh(Span rows, std::span<const Index> slabs, RowEffort effort);
  double DrawEvery(Count stride, Span rows, Random& random);
  void BoundOpenOutputs(Span rows, std::span<const Index> slabs);
  bool HasRoom(Index slab) const;
  void CountFresh(Span rows, std::span<const Index> slabs);

  const Workload& workload_;
  const KnownRoom& room_;
  MultiplyNumbers numbers_;
  std::optional<MultiplyDrawer> drawer_;
  const OperandTrace& a_;
  Axis k_;
  Axis n_;
  const Pattern& b_rows_by_slab_;
  FreshOutputs outputs_;
  RowLevels levels_;

  // These five describe the current row of blocks.
  //
  // Whether `fresh_` has an entry for every n1 in each tile, which spares a search, or only for its
  // stays.
  bool for_every_n1_ = false;
  // For each PE slab, the index in `fresh_` of the first stay of the row's tile in that slab. The
  // tile has a stay for each n1 in `b_rows_by_slab_`.
  Buffer<Count> first_of_slab_;
  // For each PE slab, whether the row's tile there is its last in that GLB tile.
  std::vector<bool> is_last_;
  // For each GLB slab, an upper bound on the row's open outputs in any pair of GLB tiles.
  Buffer<Count> most_open_;
  // For each stay, the outputs that it is the first in its pair of GLB tiles to reach.
  std::vector<Count> fresh_;
  // For each n1, the outputs that are open, and the sum of the levels so far in the current pair of
  // GLB tiles.
  std::vector<Count> open_;
  std::vector<double> open_so_far_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_OPEN_ROW_H_
