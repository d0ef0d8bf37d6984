#ifndef TAILORS_DATAFLOW_INNER_GANGS_GLANCE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GLANCE_H_

#include <optional>
#include <vector>

#include "tailors/dataflow/inner/gangs/column_sample.h"
#include "tailors/dataflow/inner/gangs/slab_of_b.h"

namespace tailors::internal::inner {

// Whether a Glance can find the outputs of gangs of this kind.
inline bool CanGlanceAtOutputs(const Workload& workload, const TilingTrace& trace,
                               const GangKind& kind) {
  return kind.strips && !workload.b().dense() &&
         (trace.grown() != nullptr || trace.a->slabs.parents() == 1);
}
// Whether it can find their steps too.
inline bool CanGlance(const Workload& workload, const TilingTrace& trace, const GangKind& kind) {
  return !kind.skip_ahead && CanGlanceAtOutputs(workload, trace, kind);
}

// A rough measure of a large gang, from a few of its multiplies. Its cost does not grow with the
// gang. Each thread needs its own.
class Glance {
 public:
  // All three arguments must outlive this object.
  Glance(const OutputCounter& counter, const TilingTrace& trace, const HeldTiles& held);

  // Draws about `count` of the gang's multiplies. Call this after HeldTiles::MoveTo(). Returns the
  // work that it took.
  double Draw(double count, Random& random);

  std::vector<LikelyMultiplies> ByTileOfB() const;

  // Adds each column's multiplies to `keys`.
  void AddKeys(const Meeting& meeting, std::span<ColumnKey> keys) const;

  // These add to `work` the blocks, and the outputs, of its columns, which must be those `drawn`.
  void AddOutputs(const Meeting& meeting, std::span<const DrawnColumn> drawn, GangWork& work) const;
  void AddBlocks(const Meeting& meeting, std::span<const DrawnColumn> drawn, GangWork& work) const;

 private:
  struct Multiply {
    Index b_row = 0;  // In the grid of B's PE tiles.
    Index holder = 0;
    bool in_first_half = false;
    bool makes_an_output = false;  // Whether it is the first to reach its output.
    bool is_earlier = false;  // Whether it is in an earlier slab, so that its output is read back.
  };

  std::span<const Multiply> InRowsOfB(Span rows) const;

  const OutputCounter& counter_;
  const TilingTrace& trace_;
  const HeldTiles& held_;
  std::optional<MultiplyDrawer> drawer_;  // Made on first use.
  std::vector<Multiply> multiplies_;      // In order of `b_row`.
  Count weight_ = 1;                      // How many multiplies each stands for.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GLANCE_H_
