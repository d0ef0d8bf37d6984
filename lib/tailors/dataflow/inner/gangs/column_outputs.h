#ifndef TAILORS_DATAFLOW_INNER_GANGS_COLUMN_OUTPUTS_H_
#define TAILORS_DATAFLOW_INNER_GANGS_COLUMN_OUTPUTS_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/fiber_outputs.h"
#include "tailors/dataflow/inner/gangs/matches.h"

namespace tailors::internal::inner {

// Finds the outputs and spills of the columns that a sparse B sends to a gang of strips. Each
// thread needs its own.
class ColumnOutputs {
 public:
  // All four arguments must outlive this object.
  ColumnOutputs(const Workload& workload, const TilingTrace& trace, const HeldTiles& held,
                const Matches& matches);

  // Call this after each HeldTiles::Read().
  void BeginGang();

  // Adds the outputs and spills of each `drawn` column to its entry of `shares`. Call it after
  // Matches::Find(). It counts the outputs of at least `fewest` columns of Z, or of more if the
  // `affordable` work allows, and adds the work that it took to `work`. Returns whether every share
  // is exact.
  bool Add(const Meeting& meeting, std::span<const DrawnColumn> drawn, double fewest,
           double affordable, Random& random, std::span<OutputShare> shares, double& work);

 private:
  // A column of Z, or the part of one that a run of B gives.
  struct Place {
    Index n = 0;
    Index drawn = 0;  // The place of its column among those drawn.
  };

  void List(const Meeting& meeting, const DrawnColumn& column, Index place);
  double FibersFor(double work) const;
  OutputShare OfAPart(Index n, double multiplies, Index tile_row, double& work);

  const Workload& workload_;
  const HeldTiles& held_;
  const Matches& matches_;
  TileLocator b_;
  FiberOutputs outputs_;
  std::vector<OutputFiber> listed_;
  std::vector<Place> places_;                             // Of each of `listed_`.
  absl::flat_hash_map<Index, OutputShare> per_multiply_;  // For OfAPart(), by n.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_COLUMN_OUTPUTS_H_
