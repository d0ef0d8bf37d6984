#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_

#include <optional>

#include "tailors/dataflow/inner/gangs/column_outputs.h"
#include "tailors/dataflow/inner/gangs/glance.h"
#include "tailors/product/block_steps.h"

namespace tailors::internal::inner {

// The sample sizes with which one gang is measured. Anything smaller than its sample size is
// counted in full.
struct GangEffort {
  double blocks = 0;     // Columns are left out, to keep the gang to about this many blocks.
  double row_pairs = 0;  // To intersect for each block, on average, under skip-ahead.
  double fibers = 0;     // The columns of Z whose outputs are counted.
  // More columns of Z are counted, if that takes no more than this share of the gang's other work.
  double share_for_outputs = 0;
};

// Measures gangs: their holdings, their columns, and each block's steps. Each thread needs its own.
class GangMeter {
 public:
  // `counter`, `trace` and `fibers` must outlive this object.
  GangMeter(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
            const ListedFibers& fibers);

  // Either of these chooses the gang that the calls below are about. Read() reads its nonzeros as
  // HeldTiles::Read() does. GlanceAt() only draws about `multiplies` of its multiplies (glance.h).
  void Read(const Gang& gang, double rows, double rows_in_each, Random& random);
  void GlanceAt(const Gang& gang, double multiplies, Random& random);

  // Estimates the gang's multiplies with each of B's GLB tiles, from about `ks` of its values of k.
  // The list is empty unless the steps are multiplies with a sparse B. Not for DRT's tiles, which
  // have one tile of B in each slab.
  std::vector<LikelyMultiplies> ByTileOfB(size_t ks, Random random) const;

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
  void AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn, double fewest,
                  double affordable, Random& random, GangWork& work);

  template <typename Add>
  void MultiplyByDense(const TileFinder::PeTile& dense, Add add) const;
  double WidthOf(const TileFinder::PeTile& dense) const;

  const Workload& workload_;
  const TilingTrace& trace_;
  GangKind kind_;
  TileLocator b_;
  FiberSource b_fibers_;
  HeldTiles held_;
  Matches matches_;
  ColumnOutputs outputs_;
  Glance glance_;
  BlockSteps block_steps_;
  bool glanced_ = false;
  double work_ = 0;
  double work_to_read_ = 0;  // The work of the last Read().
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
