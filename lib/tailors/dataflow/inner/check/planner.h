#ifndef TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_
#define TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_

#include <array>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "tailors/dataflow/inner/check/timed_tile.h"

namespace tailors::internal::inner {

// What leaves for DRAM. A spilled output is read back too.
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
  Parcel received;  // The part of the column that matches the holding.
  PlannedOutputs outputs;
};

struct PlannedColumn {
  Count row = 0;
  size_t first_holding = 0;
  Parcel whole;
  Parcel tail;  // The part of it that a PE cannot keep, under moving=rescan.
  std::vector<PlannedBlock> blocks;
};

// All that one gang has to do.
struct PlannedGang {
  std::vector<PlannedHolding> holdings;
  std::vector<PlannedColumn> columns;  // In the order in which they are sent.
  PlannedOutputs at_the_end;           // Of a band that is not held as strips.
};

// Works out the gangs from the nonzeros themselves, with a plain product and no sampling.
class Planner {
 public:
  // `architecture` must outlive it.
  Planner(Extents whole, const Cutters& cutters, const Architecture& architecture);

  // Stays come in the order of the nest. `b` must outlive its stay.
  void BeginStayOfB(Count n1, const TimedTile& b);

  Count Bands(const TimedTile& a) const;
  std::vector<PlannedGang> PlanBand(Count m1, const TimedTile& a, Count band);

  Count multiplies() const { return multiplies_; }

 private:
  // Where a PE tile went: for A its gang and holding, and for B its column.
  struct Seat {
    size_t gang = 0;
    size_t place = 0;
  };
  struct Match {
    Index n = 0;
    Index tile = 0;
  };
  using Slab = std::pair<Count, std::vector<size_t>>;  // And the band's tiles in it.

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
  bool splits_k_;  // At the GLB.
  Count multiplies_ = 0;

  // For the stay of B.
  const TimedTile* b_ = nullptr;
  std::vector<std::vector<Match>> b_by_k_;
  std::vector<Index> ks_of_b_;

  // For that stay's n1: what earlier GLB slabs have reached, by row, and by (m1, m0, n0).
  struct Held {
    Count outputs = 0;
    Count last_band = 0;  // The last that read it back.
  };
  Count n1_ = kSaturated;
  absl::flat_hash_map<Index, std::vector<Index>> reached_;
  absl::flat_hash_map<std::array<Count, 3>, Held> held_;

  // For the band.
  Count m1_ = 0;
  Count bands_ = 0;
  std::vector<PlannedGang> gangs_;
  std::vector<Seat> a_seats_;
  std::vector<size_t> b_seats_;
  std::vector<Count>
      opened_by_;  // For each tile of A, the outputs that it is the pair's first to reach.
  Count stamp_ = 0;
  std::vector<Count> reached_before_;  // By n, the stamp of the last row to have it.
  std::vector<Count> reached_now_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_PLANNER_H_
