#ifndef TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_
#define TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_

#include <map>
#include <vector>

#include "tailors/dataflow/inner/traffic/glb_reads.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::inner {

// What the GLB takes from DRAM under levels=coupled. In each stay a resident nonzero comes once. A
// bumped one comes each time that the PEs read it, and at least once. Each thread needs its own.
class CoupledGlb {
 public:
  // Both must outlive it.
  CoupledGlb(const TilingTrace& trace, const Architecture& architecture);

  // What each operand takes from DRAM over the whole run. `in_pes` is what the PEs take of that
  // operand, and `uses` how they use A.
  Fetches FetchesOfA(const Fetches& in_pes, std::span<const Use> uses);
  Fetches FetchesOfB(const Fetches& in_pes);

  // How often the whole of one of B's PE tiles leaves the GLB, with a multicast as one read.
  Count WholeReadsOfB(size_t slab) const { return b_reads_[slab].head; }

  // The nonzeros that come for one pair of GLB tiles. What B's stay needs once comes with its first
  // pair.
  Count FillsOfA(Count a_tile, Count b_tile);
  Count FillsOfB(Count a_tile, Count b_tile, bool first_pair);

  // The nonzeros of one slab that a GLB tile of B does not keep.
  Count BumpedInSlabOfB(Count b_tile, Count slab);

 private:
  // Nonzeros that lie together in a GLB tile, and are read alike.
  struct Part {
    Index slab = 0;
    Count Reads::*kind = &Reads::head;
    Count nonzeros = 0;
  };
  using ReadsOf = absl::FunctionRef<Count(const Part&)>;

  const OperandTrace& OperandOf(Side side) const { return side == Side::kA ? a_ : b_; }
  const BufferSpec& GlbOf(Side side) const {
    return side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
  }

  const std::vector<Part>& PartsOf(Side side, Count tile);
  Count ReadsInPair(Side side, const Part& part, Count other_tile);
  Count ReadsInStayOfB(const Part& part) const { return b_reads_[part.slab].*part.kind; }

  // The parts of an overbooked tile that are not resident, in a stay that reads them so often.
  std::vector<Part> Bumped(Side side, Count tile, ReadsOf reads);
  const std::vector<Part>& BumpedOfB(Count tile);

  Wide RefetchedInAllStaysOfA(Count tile, std::span<const Use> uses);

  const OperandTrace& a_;
  const OperandTrace& b_;
  const Architecture& architecture_;
  Buffers buffers_;
  const KeepPolicy& keep_;
  std::vector<Reads> b_reads_;
  std::vector<std::vector<Count>> b_tiles_by_slab_;  // Made on first use, as are the rest.
  std::map<std::pair<Side, Count>, std::vector<Part>> parts_;
  std::map<std::pair<Side, Count>, std::vector<SlabReads>> reads_made_;
  std::map<Count, std::vector<Part>> bumped_of_b_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TRAFFIC_COUPLED_GLB_H_
