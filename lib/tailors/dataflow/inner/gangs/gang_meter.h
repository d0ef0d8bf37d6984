#ifndef TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_
#define TAILORS_DATAFLOW_INNER_GANGS_GANG_METER_H_

#include <optional>

#include "tailors/dataflow/inner/gangs/meeting.h"
#include "tailors/product/parts_of_rows.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::inner {

// The sample sizes with which one gang is measured. Anything smaller than its sample size is
// counted in full.
struct GangEffort {
  // How many nonzeros to sample from a holding that meets `columns` columns.
  double NonzerosFor(Count columns) const {
    return std::max(
        {1.0, nonzeros_per_holding, nonzeros_per_column * static_cast<double>(columns)});
  }

  double nonzeros_per_holding = 0;
  double nonzeros_per_column = 0;
  double multiplies_per_nonzero = 0;  // How many to sample for each sampled nonzero of A.
  double rows = 0;                    // Rows of Z to multiply out, to estimate the outputs.
  Count blocks = 0;                   // Columns are merged to keep a gang within this many blocks.
  std::optional<double> row_pairs;    // To sample for skip-ahead steps. If absent, all count.
};

// Measures gangs: their holdings, their columns, and each block's steps. Each thread needs its own.
class GangMeter {
 public:
  // `counter` and `trace` must outlive this object.
  GangMeter(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
            const GangEffort& effort);

  // Measures `gang` with B's GLB tile in row `n1`. If WalksRowPairs(), `a_tiles` must have their
  // fibers, from ReadPieces(). Otherwise they must have been through KeepNonzeros(). Only
  // `holdings`, `columns` and `steps` of the result are filled in.
  GangWork Measure(const Gang& gang, std::span<const GangTile> a_tiles, Index n1, Random random);

  // Whether the steps are found by intersecting pairs of fibers, or else by counting multiplies. A
  // dense B needs no intersection, so its steps are always the multiplies.
  static bool WalksRowPairs(const Workload& workload, const GangKind& kind) {
    return kind.skip_ahead && !workload.b().dense();
  }

 private:
  Count MostColumns(const Meeting& meeting) const;
  Count DrawsPerNonzero(const Meeting::Holder& holder) const;
  void CountMultiplies(Meeting& meeting, Random& random);
  // row_of(column, k) gives the row of PE tiles that holds a nonzero of B, counted from the
  // meeting's first. For a nonzero outside the meeting's rows of tiles, it gives the number of
  // those rows.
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
