#ifndef TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_
#define TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_

#include "tailors/dataflow/row_wise/counts.h"
#include "tailors/dataflow/row_wise/slab_rows.h"
#include "tailors/product/output_shares.h"
#include "tailors/product/row_reach.h"

namespace tailors::internal::row_wise {

// Measures stays. Each thread needs its own.
class StayMeter {
 public:
  // The first three arguments must outlive this object. `tiles` must have their counts.
  StayMeter(const OutputCounter& counter, const TilingTrace& tiles, const SlabRows& a_rows,
            Count ways);

  // Measures the stay of `b_tile`, which has so many `multiplies`. The outputs are counted for
  // about `draws` short runs of rows.
  MeasuredStay Measure(Count b_tile, Count multiplies, double draws, Random random);

  // The work done since the last call: see Accuracy::work_limit.
  double TakeWork() { return std::exchange(work_, 0); }

 private:
  // A few consecutive rows of the stream, whose outputs are counted together.
  struct Run {
    Count first = 0;
    Count last = 0;
    size_t batch = 0;
  };

  void Begin(Count b_tile);
  void CutIntoParts(Count occupancy);
  bool MissTile(std::span<const Index> ks) const;
  void SumMultiplies(std::span<const Index> ks);
  void AddGathers(std::span<const Index> ks, RowBatch& batch);
  Count AddBatch(const RowStream& rows, Count row, Count work, MeasuredStay& stay);
  void AddLongRow(Index row, Count multiplies, MeasuredStay& stay) const;
  OutputShare OutputsOf(const RowStream& rows, const Run& run);
  void AddOutputs(const RowStream& rows, double draws, Random& random, MeasuredStay& stay);

  const Workload& workload_;
  const TilingTrace& tiles_;
  const SlabRows& a_rows_;
  Count ways_;
  RowReach reach_;
  double work_ = 0;
  Index slab_ = 0;
  Box box_;
  // For each k of B's tile, counted from the tile's first: the nonzeros in that row, and the part
  // of the tile that the row is in. The part also has kUnread set until the row is gathered.
  Buffer<uint32_t> nonzeros_;
  Buffer<uint8_t> parts_;
  std::vector<uint8_t> occupied_;  // For each group of k: whether the tile has a row there.
  // Prefix sums over the nonzeros of a few rows of A: of the multiplies in the upper 32 bits, and
  // of the gathers in the lower. Only differences within one row are used, and those cannot
  // overflow.
  std::vector<Count> before_;
  std::vector<Count> ends_;    // Where each of those rows that gathers anything ends in `before_`.
  Count listed_nonzeros_ = 0;  // Of A, up to the end of the last row that gathered anything.
  std::vector<Run> runs_;
  std::vector<OutputFiber> run_work_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STAY_METER_H_
