#ifndef TAILORS_MODEL_REUSE_H_
#define TAILORS_MODEL_REUSE_H_

#include <array>
#include <span>

#include "tailors/model/frames.h"

namespace tailors::internal {

// One operand's buffer at one level. Sizes are in nonzeros.
struct BufferSpec {
  BufferSpec(Idiom buffer_idiom, Count buffer_capacity, Count wanted_fifo,
             const OperandStorage& operand_storage = {})
      : idiom(buffer_idiom),
        capacity(buffer_capacity),
        fifo(idiom == Idiom::kTailor ? std::min(wanted_fifo, capacity / 2) : 0),
        storage(operand_storage) {}

  // The same buffer, with room for any tile.
  BufferSpec Unbounded() const { return {idiom, kMaxIndex, 0, storage}; }

  // The most of a moving tile that passes at once. Where a mask leaves no capacity, that is one
  // nonzero.
  Count Piece() const { return std::max<Count>(1, capacity); }

  // How much of a tile stays from one scan to the next.
  Count Resident(Count occupancy) const {
    if (occupancy <= capacity) return occupancy;
    return idiom == Idiom::kTailor ? capacity - fifo : 0;
  }

  // The room that the rest of an overbooked tile streams through. A PE refills half of it at a
  // time, and the GLB, whose parent is further away, an eighth.
  Count Window() const { return std::max<Count>(1, idiom == Idiom::kTailor ? fifo : capacity); }
  Count PeRefill() const { return std::max<Count>(1, Window() / 2); }
  Count GlbRefill() const { return std::max<Count>(1, Window() / 8); }

  // The nonzeros that a tile takes from the parent over `stays` stays with `scans` scans in all.
  Count Fills(Count occupancy, Count stays, Count scans) const {
    const Count resident = Resident(occupancy);
    return Saturated(Wide{stays} * resident + Wide{scans} * (occupancy - resident));
  }

  Idiom idiom;
  Count capacity;
  Count fifo;
  OperandStorage storage;
};

// The four buffers of an architecture.
struct Buffers {
  explicit Buffers(const Architecture& machine) : Buffers(machine, StorageOf(machine)) {}
  Buffers(const Architecture& machine, const StorageFormats& storage);

  BufferSpec glb_a;
  BufferSpec glb_b;
  BufferSpec pe_a;
  BufferSpec pe_b;
};

// What one operand takes from the parent of one level.
struct Fetches {
  Count nonzeros = 0;
  double bytes = 0;
  Count refetched = 0;  // The part of `nonzeros` that an infinite buffer would save.
  double refetched_bytes = 0;
  Count streamed = 0;  // The part that passes through a Tailor's FIFO region.
  double rereads = 0;  // Nonzeros scanned again within a stay, whether held or refetched.
};

// How often each tile of one operand in one slab is brought in, and scanned in all.
struct Use {
  Count stays = 0;
  Count scans = 0;  // At least one for each stay.
};

// What the tiles of `level` fetch, given a use for each slab. The cost follows the slabs and the
// nonempty tiles. Counts beyond 64 bits saturate.
Fetches CountFetches(const LevelTrace& level, const BufferSpec& buffer, std::span<const Use> uses,
                     const LevelFrames& frames = {});

// Calls visit(place) for each tile that does not fit.
template <typename Visit>
void ForEachOverbooked(const LevelTrace& level, Count capacity, Visit visit) {
  if (level.occupancies.max() <= capacity) return;
  // Which tiles overbook is unpredictable, so each block of tiles is first filtered without a
  // branch.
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

// What the tiles of `level` would fetch if they all fitted: each tile once in each stay.
Fetches FetchesIfAllFit(const LevelTrace& level, const OperandStorage& storage,
                        std::span<const Use> uses, const LevelFrames& frames);

// CountFetches() with the caller's own rule for refetches. For each overbooked tile, refetches(the
// tile's place, its slab's Use, its bumped nonzeros) gives the nonzeros that the tile fetches
// beyond one whole copy in each stay, summed over its stays.
template <typename Refetches>
Fetches CountFetchesWith(const LevelTrace& level, const BufferSpec& buffer,
                         std::span<const Use> uses, const LevelFrames& frames,
                         Refetches refetches) {
  Fetches fetches = FetchesIfAllFit(level, buffer.storage, uses, frames);
  Wide refetched = 0;
  Wide streamed = 0;
  double refetched_bytes = 0;
  ForEachOverbooked(level, buffer.capacity, [&](Count tile) {
    const Use use = uses[level.tiles.grid.indices()[tile]];
    const uint32_t occupancy = level.tiles.occupancy[tile];
    const Count bumped = occupancy - buffer.Resident(occupancy);
    const Wide again = refetches(tile, use, bumped);
    refetched += again;
    refetched_bytes += buffer.storage.OfFills(static_cast<double>(again), occupancy,
                                              level.tiles.fibers[tile], frames.OfTile(tile));
    streamed += again + Wide{use.stays} * bumped;
  });
  fetches.nonzeros = Saturated(refetched + fetches.nonzeros);
  fetches.bytes += refetched_bytes;
  fetches.refetched = Saturated(refetched);
  fetches.refetched_bytes = refetched_bytes;
  fetches.streamed = buffer.idiom == Idiom::kTailor ? Saturated(streamed) : 0;
  return fetches;
}

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_REUSE_H_
