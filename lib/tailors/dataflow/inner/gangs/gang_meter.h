#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_

#include <optional>

#include "tailors/dataflow/inner/gangs/meeting.h"
#include "tailors/product/parts_of_rows.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::inner {

// How closely one gang is measured. Whatever has fewer than these is counted in full.
struct GangEffort {
  // How many to keep of a holding that meets so many columns.
  double NonzerosFor(Count columns) const {
    return std::max(
        {1.0, nonzeros_per_holding, nonzeros_per_column * static_cast<double>(columns)});
  }

  double nonzeros_per_holding = 0;
  double nonzeros_per_column = 0;
  double multiplies_per_nonzero = 0;  // Of each kept nonzero of A.
  double rows = 0;                    // The rows of Z that are multiplied to estimate the outputs.
  Count blocks = 0;                   // Columns are merged to keep a gang within this many blocks.
  std::optional<double> row_pairs;    // For skip-ahead steps. Nothing counts them all.
};

// Measures gangs: their holdings, their columns, and each block's steps. Each thread needs its own.
class GangMeter {
 public:
  // All must outlive it.
  GangMeter(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
            const GangEffort& effort);

  // `a_tiles` have their pieces row by row if WalksRowPairs(), and their kept
  // nonzeros if not. Only the lists of the answer are filled in.
  GangWork Measure(const Gang& gang, std::span<const GangTile> a_tiles, Index n1, Random random);

  // A dense B needs no intersection, so its steps are always the multiplies.
  static bool WalksRowPairs(const Workload& workload, const GangKind& kind) {
    return kind.skip_ahead && !workload.b().dense();
  }

 private:
  Count MostColumns(const Meeting& meeting) const;
  Count DrawsPerNonzero(const Meeting::Holder& holder) const;
  void CountMultiplies(Meeting& meeting, Random& random);
  // row_of(column, k) is the row of B's tiles, from the meeting's first; or their number, for none.
  template <typename RowOf>
  void CountMultiplies(Meeting& meeting, Random& random, RowOf row_of);
  void CountSkipAheadSteps(Meeting& meeting, Random& random) const;
  void EstimateOutputs(Meeting& meeting, Random& random);

  const Workload& workload_;
  const TilingTrace& trace_;
  GangKind kind_;
  GangEffort effort_;
  TileLocator a_;
  TileLocator b_;
  PartsOfRows b_parts_;
  std::optional<RowReach> reach_;  // Only strips need it.
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
