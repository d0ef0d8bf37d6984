#ifndef TAILORS_DATAFLOW_INNER_CHECK_TIMED_TILE_H_
#define TAILORS_DATAFLOW_INNER_CHECK_TIMED_TILE_H_

#include <map>
#include <span>
#include <vector>

#include "tailors/dataflow/inner/check/simulated_tiles.h"
#include "tailors/model/keep_policy.h"
#include "tailors/model/reuse.h"
#include "tailors/simulator/parcel.h"

namespace tailors::internal::inner {

// A GLB tile as the time simulator sees it: where its nonzeros are, and which of them are resident.
class TimedTile {
 public:
  // The head of a PE tile, which stays in the PE, or its tail, which does not.
  struct Segment {
    Parcel parcel;
    Count reads = 0;  // How often it is read from the GLB in the current stay.
  };

  struct PeTile {
    Count nonzeros() const { return head.parcel.nonzeros + tail.parcel.nonzeros; }

    Count row = 0;
    Count slab = 0;
    Count rank = 0;                // How many nonempty rows of PE tiles come before its row.
    std::vector<size_t> fibers{};  // Places in fibers().
    Segment head{};
    Segment tail{};
  };

  // One row of one PE tile.
  struct Fiber {
    Index row = 0;
    size_t tile = 0;
    size_t first = 0;
    size_t size = 0;
  };

  // `pe` is the PE's buffer, which decides how much of each PE tile is its head. `k` is
  // GlbTiles::Stay::k of the stay that this tile is used in.
  TimedTile(const Tile& elements, const Cutter& cutter, Span k, StoredTile::Order order,
            const BufferSpec& pe);

  Count nonzeros() const { return ks_.size(); }
  double bytes_per_nonzero() const { return bytes_per_nonzero_; }

  std::span<PeTile> tiles() { return tiles_; }  // In the order in which they are stored.
  std::span<const PeTile> tiles() const { return tiles_; }
  const std::map<Count, std::vector<size_t>>& tiles_by_slab() const { return by_slab_; }
  std::span<const Fiber> fibers() const { return fibers_; }  // In row-major order.
  std::span<const Index> KsOf(const Fiber& fiber) const {
    return std::span(ks_).subspan(fiber.first, fiber.size);
  }

  void ForgetReads();

  // Chooses the resident nonzeros for a stay, from the reads that AddReads() has counted. Returns
  // how many nonzeros are bumped and will not be read by any PE.
  Count BeginStay(const BufferSpec& glb, const KeepPolicy& keep);

 private:
  std::vector<Index> ks_;
  std::vector<Fiber> fibers_;
  std::vector<PeTile> tiles_;
  std::map<Count, std::vector<size_t>> by_slab_;
  double bytes_per_nonzero_ = 0;
};

// Adds the reads that the PEs make of both tiles while the two are paired.
void AddReads(TimedTile& a, TimedTile& b, const Architecture& architecture);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_TIMED_TILE_H_
