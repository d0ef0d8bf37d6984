// The PEs of the count simulator.
//
// For each slab of a pair of GLB tiles, each PE tile of A stays in a buffer while B's PE tiles pass
// through another. Only the first PE of a band reads B from the GLB, and the others are given a
// copy, as by multicast.
#include "tailors/dataflow/inner/check/simulated_pes.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {

absl::Status Level::Pass(Count size, const Channel::Parent& parent,
                         const std::vector<Count>& group_ends, Meet meet) {
  Tile held;
  Tile passing;
  if (mode == Moving::kRescan) {
    TAILORS_RETURN_IF_ERROR(moving.Begin(size, parent));
    Count first = 0;
    for (const Count last : group_ends) {
      TAILORS_RETURN_IF_ERROR(stationary.Scan(std::exchange(first, last), last, held));
      TAILORS_RETURN_IF_ERROR(moving.Scan(0, size, passing));
      meet(held, passing);
    }
    return moving.End();
  }
  for (Count first = 0; first < size; first += passing.size()) {
    const Count piece = std::min(size - first, std::max<Count>(1, moving.capacity()));
    TAILORS_RETURN_IF_ERROR(moving.Begin(piece, [&](Count i) { return parent(first + i); }));
    TAILORS_RETURN_IF_ERROR(moving.Scan(0, piece, passing));
    TAILORS_RETURN_IF_ERROR(stationary.Scan(0, group_ends.back(), held));
    meet(held, passing);
    TAILORS_RETURN_IF_ERROR(moving.End());
  }
  return absl::OkStatus();
}

SimulatedPes::SimulatedPes(const Architecture& architecture)
    : level_{Channel(Buffers(architecture).pe_a), Channel(Buffers(architecture).pe_b),
             architecture.moving},
      band_rows_(architecture.glb_multicast ? BandRows(architecture) : 1) {}

absl::Status SimulatedPes::RunPair(const Served& a, const Served& b, Meet meet) {
  for (const auto& [k0, a_tiles] : a.tile.slabs) {
    const auto b_slab = b.tile.slabs.find(k0);
    if (b_slab == b.tile.slabs.end()) continue;
    Count band = kSaturated;
    for (const auto& [m0, range] : a_tiles) {
      const Count own_band = a.tile.rank_of_row.at(m0) / band_rows_;
      if (std::exchange(band, own_band) != own_band) multicast_.clear();
      const std::vector<Count> row_ends =
          GroupEnds(std::span(a.tile.elements).subspan(range.first, range.size),
                    [](const Element& element, Count /*place*/) { return element.row; });
      TAILORS_RETURN_IF_ERROR(level_.stationary.Begin(
          range.size, [&a, first = range.first](Count i) { return a.read(first + i); }));
      TAILORS_RETURN_IF_ERROR(RunStay(m0, row_ends, b, b_slab->second, meet));
      TAILORS_RETURN_IF_ERROR(level_.stationary.End());
    }
  }
  return absl::OkStatus();
}

absl::Status SimulatedPes::RunStay(Count m0, const std::vector<Count>& row_ends, const Served& b,
                                   const Ranges& b_tiles, Meet meet) {
  const Count slab_first = b_tiles.begin()->second.first;
  Count taken = 0;  // How many of the slab's nonzeros this PE has received.
  const auto take = [&](Count index) -> absl::StatusOr<Element> {
    if (index < slab_first + taken) return b.read(index);  // Refetches are not multicast.
    if (taken == multicast_.size()) {
      TAILORS_ASSIGN_OR_RETURN(multicast_.emplace_back(), b.read(index));
    }
    return multicast_[taken++];
  };
  for (const auto& [n0, range] : b_tiles) {
    StopIfAsked();
    TAILORS_RETURN_IF_ERROR(level_.Pass(
        range.size, [&take, first = range.first](Count i) { return take(first + i); }, row_ends,
        [&, column = n0](const Tile& x, const Tile& y) { meet(m0, column, x, y); }));
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal::inner
