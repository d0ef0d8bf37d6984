#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_

#include <optional>

#include "tailors/dataflow/inner/gangs/fiber_outputs.h"
#include "tailors/dataflow/inner/gangs/matches.h"

namespace tailors::internal::inner {

// The sample sizes with which one gang is measured. Anything smaller than its sample size is
// counted in full.
struct GangEffort {
  double blocks = 0;     // Columns are left out, to keep the gang to about this many blocks.
  double row_pairs = 0;  // To intersect for each block, on average, under skip-ahead.
  double fibers = 0;     // The columns of Z whose outputs are counted.
};

// Measures gangs: their holdings, their columns, and each block's steps. Each thread needs its own.
class GangMeter {
 public:
  // `workload` and `trace` must outlive this object.
  GangMeter(const Workload& workload, const TilingTrace& trace, const GangKind& kind);

  // Reads the gang that the calls below are about: see HeldTiles::MoveTo().
  void MoveTo(const Gang& gang, double rows, double rows_in_each, Random& random);
  const HeldTiles& held() const { return held_; }

  // Measures the gang with B's GLB tile in row `n1`. The result lacks its weight and its GLB tiles.
  GangWork Measure(Index n1, const GangEffort& effort, Random random);

  // The work done since the last call: see Accuracy::work_limit.
  double TakeWork() { return std::exchange(work_, 0); }

 private:
  std::vector<ColumnKey> KeysOf(const Meeting& meeting, Index n1);
  void AddDenseBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                      GangWork& work) const;
  void AddSkipAheadBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn,
                          double row_pairs, Random& random, GangWork& work);
  void AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn, double fibers,
                  Random& random, GangWork& work);

  template <typename Add>
  void MultiplyByDense(const TileFinder::PeTile& dense, Add add) const;
  double WidthOf(const TileFinder::PeTile& dense) const;

  const Workload& workload_;
  const TilingTrace& trace_;
  GangKind kind_;
  TileLocator b_;
  HeldTiles held_;
  Matches matches_;
  FiberOutputs outputs_;
  double work_ = 0;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
