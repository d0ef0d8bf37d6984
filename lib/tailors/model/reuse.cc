// Fills are linear in stays and scans, and all of one operand's tiles in a k slab meet the same
// tiles of the other. So each slab is summed as if its tiles fitted, and only the overbooked ones
// are visited, to add what they refetch.
#include "tailors/model/reuse.h"

#include <array>
#include <vector>

namespace tailors::internal {
namespace {

// How often each tile of one operand in one slab is brought in, and scanned in all.
struct Use {
  Count stays = 0;
  Count scans = 0;
};

// Calls visit(place) for each tile that does not fit.
template <typename Visit>
void ForEachOverbooked(const LevelTrace& level, Count capacity, Visit visit) {
  if (level.occupancies.max() <= capacity) return;
  // They are listed without a branch first: which tiles overbook is anyone's guess.
  constexpr Count kBlock = 256;
  std::array<uint32_t, kBlock> found{};
  for (Count first = 0; first < level.tiles.size(); first += kBlock) {
    const uint32_t* occupancy = level.tiles.occupancy.data() + first;
    size_t count = 0;
    for (uint32_t i = 0, size = static_cast<uint32_t>(std::min(kBlock, level.tiles.size() - first));
         i < size; ++i) {
      found[count] = i;
      count += occupancy[i] > capacity ? 1 : 0;
    }
    for (size_t i = 0; i < count; ++i) visit(first + found[i]);
  }
}

Fetches Fetch(const LevelTrace& level, const BufferSpec& buffer, const std::vector<Use>& uses) {
  Fetches fetches;
  for (size_t k = 0; k < uses.size(); ++k) {
    const Slab& slab = level.slabs[k];
    fetches.nonzeros += uses[k].stays * slab.nonzeros;
    fetches.bytes += static_cast<double>(uses[k].stays) * OperandBytes(slab.nonzeros, slab.fibers);
    fetches.rereads +=
        static_cast<double>(uses[k].scans - uses[k].stays) * static_cast<double>(slab.nonzeros);
  }
  Count refetched = 0;
  Count streamed = 0;
  double refetched_bytes = 0;
  ForEachOverbooked(level, buffer.capacity, [&](Count tile) {
    const auto [stays, scans] = uses[level.tiles.grid.indices()[tile]];
    const uint32_t occupancy = level.tiles.occupancy[tile];
    const Count extra = buffer.Fills(occupancy, stays, scans) - stays * occupancy;
    refetched += extra;
    refetched_bytes +=
        static_cast<double>(extra) * OperandBytes(occupancy, level.tiles.fibers[tile]) / occupancy;
    streamed += scans * (occupancy - buffer.Resident(occupancy));
  });
  fetches.refetched = refetched;
  fetches.refetched_bytes = refetched_bytes;
  fetches.streamed = buffer.idiom == Idiom::kTailor ? streamed : 0;
  fetches.nonzeros += refetched;
  fetches.bytes += refetched_bytes;
  return fetches;
}

}  // namespace

Buffers::Buffers(const Architecture& architecture)
    : glb_a(architecture.buffer, architecture.capacities.glb_a, architecture.glb_fifo),
      glb_b(architecture.buffer, architecture.capacities.glb_b, architecture.glb_fifo),
      pe_a(architecture.buffer, architecture.capacities.pe_a, architecture.pe_fifo),
      pe_b(architecture.buffer, architecture.capacities.pe_b, architecture.pe_fifo) {}

LevelFetches ReplayLevel(const LevelTrace& stationary, const BufferSpec& stationary_buffer,
                         const LevelTrace& moving, const BufferSpec& moving_buffer, Moving mode) {
  const bool in_pieces = mode == Moving::kPieces;
  std::vector<Use> stationary_uses(stationary.slabs.size());
  std::vector<Use> moving_uses(stationary.slabs.size());
  for (size_t k = 0; k < stationary.slabs.size(); ++k) {
    const Slab& stays = stationary.slabs[k];
    stationary_uses[k] = {moving.slabs[k].parents, moving.slabs[k].tiles};
    moving_uses[k] = {stays.tiles, in_pieces ? stays.tiles : stays.row_groups};
  }
  if (in_pieces) {
    const Divider by_capacity(static_cast<Index>(moving_buffer.capacity));
    ForEachOverbooked(moving, moving_buffer.capacity, [&](Count tile) {
      // One scan for each of the ⌈o / C⌉ pieces, of which the first is counted above.
      stationary_uses[moving.tiles.grid.indices()[tile]].scans +=
          by_capacity(moving.tiles.occupancy[tile] - 1);
    });
  }
  // A piece fits, so a tile that moves in pieces never overbooks.
  const BufferSpec unbounded(moving_buffer.idiom, kMaxIndex, 0);
  return {Fetch(stationary, stationary_buffer, stationary_uses),
          Fetch(moving, in_pieces ? unbounded : moving_buffer, moving_uses)};
}

}  // namespace tailors::internal
