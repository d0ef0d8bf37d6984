#ifndef TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_
#define TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_

#include <map>
#include <vector>

#include "tailors/dataflow/inner/traffic/glb_reads.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::inner {

// Counts what the GLB takes from DRAM under levels=coupled. In each stay, a resident nonzero is
// fetched once. A bumped nonzero is fetched each time that the PEs read it, and at least once. Each
// thread needs its own CoupledGlb.
class CoupledGlb {
 public:
  // `trace` and `architecture` must outlive this object.
  CoupledGlb(const TilingTrace& trace, const Architecture& architecture);

  // What each operand takes from DRAM over the whole run. `in_pes` is what the PEs take of that
  // operand from the GLB. `uses` has the stays and scans of A's PE tiles, for each PE slab.
  Fetches FetchesOfA(const Fetches& in_pes, std::span<const Use> uses, const LevelFrames& frames);
  Fetches FetchesOfB(const Fetches& in_pes, const LevelFrames& frames);

  // How often each PE tile of B in `slab` is read whole from the GLB. A multicast is one read.
  Count WholeReadsOfB(size_t slab) const { return b_reads_[slab].head; }

  // The nonzeros that are fetched from DRAM for one pair of GLB tiles. What B's tile fetches only
  // once in its stay is charged to the first pair of that stay.
  Count FillsOfA(Count a_tile, Count b_tile);
  Count FillsOfB(Count a_tile, Count b_tile, bool first_pair);

  // The nonzeros of one slab that a GLB tile of B does not keep.
  Count BumpedInSlabOfB(Count b_tile, Count slab);

  // Of the first `position` nonzeros of a GLB tile of A, those that it does not keep while it is
  // paired with `b_tile`. The position must not be within the head or the tail of a PE tile.
  Count BumpedOfABefore(Count a_tile, Count b_tile, Count position);

 private:
  // Consecutive nonzeros of a GLB tile that the PEs read equally often: they are in one PE slab,
  // and are all in heads or all in tails of PE tiles (see Reads).
  struct Part {
    Index slab = 0;
    Count Reads::*kind = &Reads::head;
    Count nonzeros = 0;
    // Which of the GLB tile's PE tiles it is in. Always 0 unless KeepPolicy::SeesGroups().
    Index pe_tile = 0;
  };
  using ReadsOf = absl::FunctionRef<Count(const Part&)>;

  const OperandTrace& OperandOf(Side side) const { return side == Side::kA ? a_ : b_; }
  const BufferSpec& GlbOf(Side side) const {
    return side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
  }

  // The parts of a GLB tile, in the order in which they are stored.
  const std::vector<Part>& PartsOf(Side side, Count tile);
  // How often `part` is read while its GLB tile is paired with `other_tile` of the other operand.
  Count ReadsInPair(Side side, const Part& part, Count other_tile);
  Count ReadsInStayOfB(const Part& part) const { return b_reads_[part.slab].*part.kind; }

  // How many nonzeros of each part of an overbooked tile are resident, in a stay that reads each
  // part reads(part) times.
  std::vector<Count> Kept(Side side, Count tile, ReadsOf reads);
  // The nonzeros of each part that Kept() leaves out. Parts that are wholly resident are dropped.
  std::vector<Part> Bumped(Side side, Count tile, ReadsOf reads);
  const std::vector<Part>& BumpedOfB(Count tile);

  // What a GLB tile of A fetches beyond one copy for each stay, summed over its stays.
  Wide RefetchedInAllStaysOfA(Count tile, std::span<const Use> uses);

  const OperandTrace& a_;
  const OperandTrace& b_;
  const Architecture& architecture_;
  Buffers buffers_;
  KeepPolicy keep_;
  ZeroedTable<Reads> b_reads_;  // For each PE slab.
  // The remaining members are caches, which are filled on first use.
  std::vector<std::vector<Count>> b_tiles_by_slab_;
  std::map<std::pair<Side, Count>, std::vector<Part>> parts_;
  std::map<std::pair<Side, Count>, std::vector<SlabReads>> reads_made_;
  std::map<Count, std::vector<Part>> bumped_of_b_;
  // For the latest pair that BumpedOfABefore() was asked about: the position at which each part of
  // A's tile ends, and how many nonzeros are bumped before that position.
  std::optional<std::pair<Count, Count>> latest_pair_;
  std::vector<std::pair<Count, Count>> bumped_before_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_
