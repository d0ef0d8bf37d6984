#ifndef TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_
#define TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_

#include <array>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/inner/check/timed_tile.h"

namespace tailors::internal::inner {

// The outputs that are written to DRAM: new ones, and spilled ones, which are also read back.
struct PlannedOutputs {
  Count fresh = 0;
  Count spilled = 0;
};

inline double BytesOf(PlannedOutputs outputs, const Architecture& machine) {
  return StorageOf(machine).z.OfOutputsAndSpills(outputs.fresh, outputs.spilled);
}

struct PlannedHolding {
  Parcel head;
  Parcel tail;
  Count rows = 0;
};

struct PlannedBlock {
  Count steps = 0;
  Count merge_steps = 0;  // See MergeSteps() in gangs/rules.h.
  Parcel received;        // The part of the column that matches the holding.
  PlannedOutputs outputs;
};

struct PlannedColumn {
  Count row = 0;  // Its row of PE tiles in B's GLB tile, n0.
  size_t first_holding = 0;
  Parcel whole;
  Parcel tail;                       // The part of it that a PE cannot keep, under moving=rescan.
  std::vector<PlannedBlock> blocks;  // One for each holding, from `first_holding` on.
};

// All that one gang has to do.
struct PlannedGang {
  std::vector<PlannedHolding> holdings;
  std::vector<PlannedColumn> columns;  // In the order in which they are sent.
  PlannedOutputs at_the_end;           // Without strips, a band's last gang writes all its outputs.
};

// Works out the gangs for the time simulator from the nonzeros themselves, with a plain product and
// no sampling.
class Planner {
 public:
  // `architecture` must outlive this object.
  Planner(Extents whole, const Cutters& cutters, const Architecture& architecture);

  // Stays must be begun in the order of the loop nest. `b` must live until its stay ends.
  void BeginStayOfB(Count n1, const TimedTile& b);

  Count Bands(const TimedTile& a) const;
  // The gangs of one band of A's GLB tile `a`, with the current tile of B.
  std::vector<PlannedGang> PlanBand(Count m1, const TimedTile& a, Count band);

  Count multiplies() const { return multiplies_; }

 private:
  // The gang and the holding that a PE tile of A belongs to.
  struct Seat {
    size_t gang = 0;
    size_t place = 0;
  };
  // A nonzero of B: its column, and its PE tile.
  struct Match {
    Index n = 0;
    Index tile = 0;
  };
  // A PE slab, and the band's tiles in it.
  using Slab = std::pair<Count, std::vector<size_t>>;

  void AddStream(const TimedTile& a, std::span<const Slab> slabs);
  void MeetTiles(const TimedTile& a, std::span<const Slab> slabs);
  void ReadBackGrownBlocks(const TimedTile& a, size_t a_tile);
  void Multiply(const TimedTile& a, std::span<const TimedTile::Fiber> fibers);
  void CountOverflow(const TimedTile& a, size_t first_tile, size_t last_tile);
  PlannedBlock& BlockOf(size_t a_tile, size_t b_tile);
  PlannedOutputs& OutputsOf(size_t a_tile, size_t b_tile);
  std::span<const size_t> TilesOfB(Count slab) const;

  const Architecture& machine_;
  Cutters cutters_;
  bool splits_k_;  // Whether the GLB tiles split K, so that outputs may spill.
  Count multiplies_ = 0;

  // For the stay of B.
  const TimedTile* b_ = nullptr;
  std::vector<std::vector<Match>> b_by_k_;
  std::vector<Index> ks_of_b_;

  // The outputs that earlier GLB slabs have reached in the current n1. `reached_` lists their
  // columns for each row, and `held_` counts them for each block (m1, m0, n0).
  struct Held {
    Count outputs = 0;
    Count last_band = 0;  // The last band that read the block back.
  };
  Count n1_ = kSaturated;
  absl::flat_hash_map<Index, std::vector<Index>> reached_;
  absl::flat_hash_map<std::array<Count, 3>, Held> held_;

  // For the current band.
  Count m1_ = 0;
  Count bands_ = 0;  // How many bands have been planned, which identifies the current one.
  std::vector<PlannedGang> gangs_;
  std::vector<Seat> a_seats_;
  std::vector<size_t> b_seats_;  // The column of each PE tile of B.
  // For each PE tile of A, the outputs that it is the first in this pair of GLB tiles to reach.
  std::vector<Count> opened_by_;
  // Each row of A gets a new stamp. An entry n of the next two equals the stamp if the row's output
  // n was reached in an earlier GLB slab, or in this one, respectively.
  Count stamp_ = 0;
  std::vector<Count> reached_before_;
  std::vector<Count> reached_now_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_
